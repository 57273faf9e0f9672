/* tslint:disable */
/* eslint-disable */

export class Visit {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * False if `reply` is not an acknowledgement.
     */
    acknowledge(reply: Uint8Array | number[]): boolean;
    batch(): Uint8Array | undefined;
    hasNews(): boolean;
    needsTicket(): boolean;
    constructor(crypto: Crypto, performance: Performance, environment: any);
    /**
     * Takes a DOM event and its `Context` (see `browser/contract.ts`).
     */
    observe(event: any, context: any): void;
    /**
     * The visit's records as plain objects, with those still in progress.
     */
    records(): any;
    /**
     * False for what cannot be a ticket, such as a captive portal's page.
     */
    setTicket(sealed: Uint8Array | number[]): boolean;
    ticketRequest(sitekey: string): Uint8Array;
    /**
     * `undefined` with no ticket. An action that is too long is cut.
     */
    token(action: string, filled?: number | null): string | undefined;
}
export function __wbg_set_wasm(exports: WebAssembly.Exports): void;
