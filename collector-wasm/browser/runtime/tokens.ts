/** Makes the visit's tokens. */

import * as core from "#core";
import type { Runtime } from "../contract.ts";
import { warnOnce } from "../shared.ts";
import { countFilled } from "./fields.ts";
import { asText, base64Url, cut } from "./text.ts";
import { solver } from "./work.ts";

const MAX_ACTION_BYTES = 64;

/**
 * `gather` hands the core all that is not there yet. With `unseen`, fields were filled before the
 * visit began.
 */
export function tokenMaker(gather: () => void, unseen: boolean): Runtime["token"] {
  return (given, form, prefilled, puzzle) => {
    const action = asText(given) || "submit";
    const fitted = cut(action, MAX_ACTION_BYTES);
    if (fitted !== action) warnOnce(`a long action was cut to "${fitted}".`);
    const proof = solver?.proof(puzzle ?? "") ?? "";
    const filled = unseen ? -1 : countFilled(form, prefilled);
    gather();
    const token = base64Url(core.token(fitted, filled, proof.length));
    return token && token + proof;
  };
}
