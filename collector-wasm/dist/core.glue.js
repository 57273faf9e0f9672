/**
 * False if `reply` is not an acknowledgement.
 * @param {Uint8Array | number[]} reply
 * @returns {boolean}
 */
export function acknowledge(reply) {
    const ptr0 = passArray8ToWasm0(reply, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.acknowledge(ptr0, len0);
    return ret !== 0;
}

/**
 * Empty with no ticket or no news.
 * @returns {Uint8Array}
 */
export function batch() {
    try {
        const retptr = wasm.__wbindgen_add_to_stack_pointer(-16) >>> 0;
        wasm.batch(retptr);
        var r0 = getDataViewMemory0().getInt32(retptr + 4 * 0, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4 * 1, true);
        var v1 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.__wbindgen_free(r0, r1 * 1, 1);
        return v1;
    } finally {
        wasm.__wbindgen_add_to_stack_pointer(16);
    }
}

/**
 * `seed` is 32 random bytes. Outside a visit, the other functions do nothing.
 * @param {Uint8Array | number[]} seed
 * @param {object} browser
 */
export function begin(seed, browser) {
    const borrow1 = addBorrowedObject(browser);
    try {
        const ptr0 = passArray8ToWasm0(seed, wasm.__wbindgen_malloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.begin(ptr0, len0, borrow1);
    } finally {
        heap[stack_pointer++] = undefined;
    }
}

/**
 * Forgets the visit's key and records.
 */
export function end() {
    wasm.end();
}

/**
 * @returns {boolean}
 */
export function hasNews() {
    const ret = wasm.hasNews();
    return ret !== 0;
}

/**
 * @returns {boolean}
 */
export function hasTicket() {
    const ret = wasm.hasTicket();
    return ret !== 0;
}

/**
 * Takes a record in postcard. One that is `in_progress` is only for the next `token` or `records`.
 * @param {Uint8Array | number[]} record
 * @param {boolean} in_progress
 */
export function keep(record, in_progress) {
    const val2 = +in_progress;
    const ptr0 = passArray8ToWasm0(record, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    wasm.keep(ptr0, len0, val2);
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
        wasm.observe(borrow0, borrow1);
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
    const ptr0 = passArray8ToWasm0(random, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    wasm.prepareToken(ptr0, len0);
}

/**
 * The visit's records, with those still in progress, for the inspector to decode.
 * @returns {Uint8Array}
 */
export function records() {
    try {
        const retptr = wasm.__wbindgen_add_to_stack_pointer(-16) >>> 0;
        wasm.records(retptr);
        var r0 = getDataViewMemory0().getInt32(retptr + 4 * 0, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4 * 1, true);
        var v1 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.__wbindgen_free(r0, r1 * 1, 1);
        return v1;
    } finally {
        wasm.__wbindgen_add_to_stack_pointer(16);
    }
}

/**
 * False for what cannot be a ticket, such as a captive portal's page.
 * @param {Uint8Array | number[]} sealed
 * @returns {boolean}
 */
export function setTicket(sealed) {
    const ptr0 = passArray8ToWasm0(sealed, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.setTicket(ptr0, len0);
    return ret !== 0;
}

/**
 * @param {string} sitekey
 * @returns {Uint8Array}
 */
export function ticketRequest(sitekey) {
    try {
        const retptr = wasm.__wbindgen_add_to_stack_pointer(-16) >>> 0;
        const ptr0 = passStringToWasm0(sitekey, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.ticketRequest(retptr, ptr0, len0);
        var r0 = getDataViewMemory0().getInt32(retptr + 4 * 0, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4 * 1, true);
        var v2 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.__wbindgen_free(r0, r1 * 1, 1);
        return v2;
    } finally {
        wasm.__wbindgen_add_to_stack_pointer(16);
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
        const retptr = wasm.__wbindgen_add_to_stack_pointer(-16) >>> 0;
        const val2 = +filled;
        const val3 = +spare;
        const ptr0 = passStringToWasm0(action, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.token(retptr, ptr0, len0, val2, val3);
        var r0 = getDataViewMemory0().getInt32(retptr + 4 * 0, true);
        var r1 = getDataViewMemory0().getInt32(retptr + 4 * 1, true);
        var v4 = getArrayU8FromWasm0(r0, r1).slice();
        wasm.__wbindgen_free(r0, r1 * 1, 1);
        return v4;
    } finally {
        wasm.__wbindgen_add_to_stack_pointer(16);
    }
}
export function __wbg___wbindgen_throw_4c88d8bf264fd984(arg0, arg1) {
    throw new Error(getStringFromWasm0(arg0, arg1));
}
export function __wbg_altKey_423da1d67b588078(arg0) {
    const ret = getObject(arg0).altKey;
    return ret;
}
export function __wbg_ctrlKey_b7978e4cf78dc62b(arg0) {
    const ret = getObject(arg0).ctrlKey;
    return ret;
}
export function __wbg_getModifierState_9f3a717fe260c2fd(arg0, arg1, arg2) {
    const ret = getObject(arg0).getModifierState(getStringFromWasm0(arg1, arg2));
    return ret;
}
export function __wbg_instanceof_KeyboardEvent_c9280788b471ab5f(arg0) {
    let result;
    try {
        result = getObject(arg0) instanceof KeyboardEvent;
    } catch (_) {
        result = false;
    }
    const ret = result;
    return ret;
}
export function __wbg_isComposing_b1e74068b6ff27e2(arg0) {
    const ret = getObject(arg0).isComposing;
    return ret;
}
export function __wbg_isTrusted_ee28e0e4c56ca6e0(arg0) {
    const ret = getObject(arg0).isTrusted;
    return ret;
}
export function __wbg_keyCode_8de649c9821071f4(arg0) {
    const ret = getObject(arg0).keyCode;
    return ret;
}
export function __wbg_metaKey_33c588e07fd74724(arg0) {
    const ret = getObject(arg0).metaKey;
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
export function __wbg_repeat_f86675ce521ba584(arg0) {
    const ret = getObject(arg0).repeat;
    return ret;
}
export function __wbg_shiftKey_a6ce93ef743d5834(arg0) {
    const ret = getObject(arg0).shiftKey;
    return ret;
}
export function __wbg_text_332fca2c0db19cf6(arg0, arg1, arg2, arg3) {
    const ret = getObject(arg1)[getStringFromWasm0(arg2, arg3)];
    var ptr1 = isLikeNone(ret) ? 0 : passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    var len1 = WASM_VECTOR_LEN;
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 1, len1, true);
    getDataViewMemory0().setInt32((arg0 >>> 0) + 4 * 0, ptr1, true);
}
export function __wbg_timeStamp_e394c7b3859c9fb1(arg0) {
    const ret = getObject(arg0).timeStamp;
    return ret;
}
export function __wbindgen_object_drop_ref(arg0) {
    takeObject(arg0);
}
function addBorrowedObject(obj) {
    if (stack_pointer == 1) throw new Error('out of js stack');
    heap[--stack_pointer] = obj;
    return stack_pointer;
}

function dropObject(idx) {
    if (idx < 1028) return;
    heap[idx] = heap_next;
    heap_next = idx;
}

function getArrayU8FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint8ArrayMemory0().subarray(ptr / 1, ptr / 1 + len);
}

let cachedDataViewMemory0 = null;
function getDataViewMemory0() {
    if (cachedDataViewMemory0 === null || cachedDataViewMemory0.buffer.detached === true || (cachedDataViewMemory0.buffer.detached === undefined && cachedDataViewMemory0.buffer !== wasm.memory.buffer)) {
        cachedDataViewMemory0 = new DataView(wasm.memory.buffer);
    }
    return cachedDataViewMemory0;
}

function getStringFromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return decodeText(getUint8ArrayMemory0().subarray(ptr, ptr + len));
}

let cachedUint8ArrayMemory0 = null;
function getUint8ArrayMemory0() {
    if (cachedUint8ArrayMemory0 === null || cachedUint8ArrayMemory0.byteLength === 0) {
        cachedUint8ArrayMemory0 = new Uint8Array(wasm.memory.buffer);
    }
    return cachedUint8ArrayMemory0;
}

function getObject(idx) { return heap[idx]; }

let heap = new Array(1024).fill(undefined);
heap.push(undefined, null, true, false);

let heap_next = heap.length;

function isLikeNone(x) {
    return x === undefined || x === null;
}

function passArray8ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 1, 1) >>> 0;
    getUint8ArrayMemory0().set(arg, ptr / 1);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
}

function passStringToWasm0(arg, malloc, realloc) {
    if (realloc === undefined) {
        const buf = cachedTextEncoder.encode(arg);
        const ptr = malloc(buf.length, 1) >>> 0;
        getUint8ArrayMemory0().subarray(ptr, ptr + buf.length).set(buf);
        WASM_VECTOR_LEN = buf.length;
        return ptr;
    }

    let len = arg.length;
    let ptr = malloc(len, 1) >>> 0;

    const mem = getUint8ArrayMemory0();

    let offset = 0;

    for (; offset < len; offset++) {
        const code = arg.charCodeAt(offset);
        if (code > 0x7F) break;
        mem[ptr + offset] = code;
    }
    if (offset !== len) {
        if (offset !== 0) {
            arg = arg.slice(offset);
        }
        ptr = realloc(ptr, len, len = offset + arg.length * 3, 1) >>> 0;
        const view = getUint8ArrayMemory0().subarray(ptr + offset, ptr + len);
        const ret = cachedTextEncoder.encodeInto(arg, view);

        offset += ret.written;
        ptr = realloc(ptr, len, offset, 1) >>> 0;
    }

    WASM_VECTOR_LEN = offset;
    return ptr;
}

let stack_pointer = 1024;

function takeObject(idx) {
    const ret = getObject(idx);
    dropObject(idx);
    return ret;
}

let cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
cachedTextDecoder.decode();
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

if (!('encodeInto' in cachedTextEncoder)) {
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
