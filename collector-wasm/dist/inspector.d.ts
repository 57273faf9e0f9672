/* tslint:disable */
/* eslint-disable */

export function decode(bytes: Uint8Array | number[]): any;
export function __wbg_set_wasm(exports: WebAssembly.Exports): void;
