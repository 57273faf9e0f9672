/* tslint:disable */
/* eslint-disable */

export function decode(bytes: Uint8Array | number[]): any;
export const imports: WebAssembly.Imports;
export function attach(exports: WebAssembly.Exports): void;
