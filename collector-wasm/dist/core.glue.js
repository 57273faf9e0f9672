/**
 * False if `reply` is not an acknowledgement.
 * @param {Uint8Array | number[]} reply
 * @returns {boolean}
 */
export function acknowledge(reply) {
    const ptr0 = passArray8ToWasm0(reply, wasm.t);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.h(ptr0, len0);
    return ret !== 0;
}

/**
 * Empty with no ticket or no news.
 * @returns {Uint8Array}
 */
export function batch() {
    try {
        const retptr = 1024;
        wasm.i(retptr);
        var r0 = getDataViewMemory0().getInt32(retptr, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4, true);
        var v1 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.u(r0, r1, 1);
        return v1;
    } finally {
        1024;
    }
}

/**
 * `seed` is 32 random bytes. Until this is called, the other functions do nothing.
 * @param {Uint8Array | number[]} seed
 */
export function begin(seed) {
    const ptr0 = passArray8ToWasm0(seed, wasm.t);
    const len0 = WASM_VECTOR_LEN;
    wasm.j(ptr0, len0);
}

/**
 * @returns {boolean}
 */
export function hasNews() {
    const ret = wasm.k();
    return ret !== 0;
}

/**
 * @returns {boolean}
 */
export function hasTicket() {
    const ret = wasm.l();
    return ret !== 0;
}

/**
 * Takes a record in postcard. One that is `in_progress` is only for the next `token` or `records`.
 * @param {Uint8Array | number[]} record
 * @param {boolean} in_progress
 */
export function keep(record, in_progress) {
    const val2 = in_progress;
    const ptr0 = passArray8ToWasm0(record, wasm.t);
    const len0 = WASM_VECTOR_LEN;
    wasm.m(ptr0, len0, val2);
}

/**
 * Takes a DOM event and its `Context` (see `browser/contract.ts`).
 * @param {Event} event
 * @param {object} context
 */
export function observe(event, context) {
    const borrow0 = addBorrowedObject(event);
    const borrow1 = addBorrowedObject(context);
    try {
        wasm.n(borrow0, borrow1);
    } finally {
        heap[stack_pointer++] = undefined;
        heap[stack_pointer++] = undefined;
    }
}

/**
 * Does the slow part of a coming token's signature, from 32 new random bytes.
 * @param {Uint8Array | number[]} random
 */
export function prepareToken(random) {
    const ptr0 = passArray8ToWasm0(random, wasm.t);
    const len0 = WASM_VECTOR_LEN;
    wasm.o(ptr0, len0);
}

/**
 * The visit's records, with those still in progress, for the inspector to decode.
 * @returns {Uint8Array}
 */
export function records() {
    try {
        const retptr = 1024;
        wasm.p(retptr);
        var r0 = getDataViewMemory0().getInt32(retptr, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4, true);
        var v1 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.u(r0, r1, 1);
        return v1;
    } finally {
        1024;
    }
}

/**
 * False for what cannot be a ticket, such as a captive portal's page.
 * @param {Uint8Array | number[]} sealed
 * @returns {boolean}
 */
export function setTicket(sealed) {
    const ptr0 = passArray8ToWasm0(sealed, wasm.t);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.q(ptr0, len0);
    return ret !== 0;
}

/**
 * @param {string} sitekey
 * @returns {Uint8Array}
 */
export function ticketRequest(sitekey) {
    try {
        const retptr = 1024;
        const ptr0 = passStringToWasm0(sitekey, wasm.t);
        const len0 = WASM_VECTOR_LEN;
        wasm.r(retptr, ptr0, len0);
        var r0 = getDataViewMemory0().getInt32(retptr, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4, true);
        var v2 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.u(r0, r1, 1);
        return v2;
    } finally {
        1024;
    }
}

/**
 * A token before its base64; empty with no ticket. `filled` is negative where it is unknown.
 * `spare` is the length of the proof of work that will follow it.
 * @param {string} action
 * @param {number} filled
 * @param {number} spare
 * @returns {Uint8Array}
 */
export function token(action, filled, spare) {
    try {
        const retptr = 1024;
        const val2 = filled;
        const val3 = spare;
        const ptr0 = passStringToWasm0(action, wasm.t);
        const len0 = WASM_VECTOR_LEN;
        wasm.s(retptr, ptr0, len0, val2, val3);
        var r0 = getDataViewMemory0().getInt32(retptr, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4, true);
        var v4 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.u(r0, r1, 1);
        return v4;
    } finally {
        1024;
    }
}
export function __wbg___wbindgen_throw_4c88d8bf264fd984(arg0, arg1) {
    throw new Error(getStringFromWasm0(arg0, arg1));
}
export function __wbg_isTrusted_ee28e0e4c56ca6e0(arg0) {
    const ret = getObject(arg0).isTrusted;
    return ret;
}
export function __wbg_now_463ac581d2fc7ea3() {
    const ret = Date.now();
    return ret;
}
export function __wbg_now_bdaf48937ed5edd7() {
    const ret = performance.now();
    return ret;
}
export function __wbg_number_d7494f45e32f7687(arg0, arg1, arg2) {
    const ret = getObject(arg0)[getStringFromWasm0(arg1, arg2)];
    return ret;
}
export function __wbg_text_332fca2c0db19cf6(arg0, arg1, arg2, arg3) {
    const ret = getObject(arg1)[getStringFromWasm0(arg2, arg3)];
    var ptr1 = isLikeNone(ret) ? 0 : passStringToWasm0(ret, wasm.t);
    var len1 = WASM_VECTOR_LEN;
    getDataViewMemory0().setInt32((arg0) + 4, len1, true);
    getDataViewMemory0().setInt32((arg0), ptr1, true);
}
export function __wbg_timeStamp_e394c7b3859c9fb1(arg0) {
    const ret = getObject(arg0).timeStamp;
    return ret;
}
export function __wbindgen_object_drop_ref(arg0) {
    takeObject(arg0);
}
function addBorrowedObject(obj) {
    
    heap[--stack_pointer] = obj;
    return stack_pointer;
}

function dropObject(idx) {
    if (idx < 1028) return;
    heap[idx] = heap_next;
    heap_next = idx;
}

function getArrayU8FromWasm0(ptr, len) {
    return getUint8ArrayMemory0().subarray(ptr, ptr + len);
}

let cachedDataViewMemory0 = null;
function getDataViewMemory0() { return new DataView(wasm.g.buffer); }

function getStringFromWasm0(ptr, len) { return String.fromCharCode.apply(null, getArrayU8FromWasm0(ptr, len)); }

let cachedUint8ArrayMemory0 = null;
function getUint8ArrayMemory0() { return new Uint8Array(wasm.g.buffer); }

function getObject(idx) { return heap[idx]; }

let heap = [];

let heap_next = 0;

function isLikeNone(x) {
    return x === undefined || x === null;
}

function passArray8ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length, 1);
    getUint8ArrayMemory0().set(arg, ptr);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
}

function passStringToWasm0(arg, malloc, realloc) { return passArray8ToWasm0(cachedTextEncoder.encode(arg), malloc); }

let stack_pointer = 1024;

function takeObject(idx) {
    const ret = getObject(idx);
    dropObject(idx);
    return ret;
}


const MAX_SAFARI_DECODE_BYTES = 2146435072;
let numBytesDecoded = 0;
function decodeText(bytes) {
    numBytesDecoded += bytes.length;
    if (numBytesDecoded >= MAX_SAFARI_DECODE_BYTES) {
        cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
        cachedTextDecoder.decode();
        numBytesDecoded = bytes.length;
    }
    return cachedTextDecoder.decode(bytes);
}

const cachedTextEncoder = new TextEncoder();

if (false) {
    cachedTextEncoder.encodeInto = function (arg, view) {
        const buf = cachedTextEncoder.encode(arg);
        view.set(buf);
        return {
            read: arg.length,
            written: buf.length
        };
    };
}

let WASM_VECTOR_LEN = 0;


let wasm;
export function __wbg_set_wasm(val) {
    wasm = val;
}

export const imports = { a: { a: __wbg_now_463ac581d2fc7ea3, b: __wbg_number_d7494f45e32f7687, c: __wbg_text_332fca2c0db19cf6, d: __wbg_isTrusted_ee28e0e4c56ca6e0, e: __wbg_timeStamp_e394c7b3859c9fb1, f: __wbg_now_bdaf48937ed5edd7 } };
export { __wbg_set_wasm as attach };
