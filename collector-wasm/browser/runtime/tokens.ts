/** Makes the visit's tokens. */

import * as core from "#core";
import type { Runtime } from "../contract.ts";
import { warnOnce } from "../shared.ts";
import { countFilled } from "./fields.ts";
import { rehearsing } from "./readiness.ts";
import { asText, base64Url, cut } from "./text.ts";
import { showField } from "./token-field.ts";
import { solver } from "./work.ts";

const MAX_ACTION_BYTES = 64;
/** Chrome's second reading of a form is the next task after the submit. */
const SPARE_MS = 250;
/** A token that must leave this many bytes unused stops short of its signature, the slow part. */
const NO_ROOM = 1e4;

/**
 * `gather` hands the core all that is not there yet. With `unseen`, fields were filled before the
 * visit began.
 */
export function openTokens(
  gather: () => void,
  unseen: boolean,
): Pick<Runtime, "token" | "showField"> {
  let asked: unknown[] = [];
  let sign: () => string;
  let spare = "";
  let staleMs = 0;
  return {
    token(...request) {
      const isSame = request.every((part, index) => part === asked[index]);
      const ready = isSame && performance.now() < staleMs && spare;
      spare = "";
      if (ready) return ready;
      const [given, form, prefilled, puzzle] = (asked = request);
      const action = asText(given) || "submit";
      const fitted = cut(action, MAX_ACTION_BYTES);
      if (fitted !== action) warnOnce(`a long action was cut to "${fitted}".`);
      const proof = solver?.proof(puzzle ?? "") ?? "";
      const filled = unseen ? -1 : countFilled(rehearsing ? document.forms[0] : form, prefilled);
      sign = () => {
        gather();
        const token = base64Url(core.token(fitted, filled, rehearsing ? NO_ROOM : proof.length));
        return rehearsing ? " " : token && token + proof;
      };
      return sign();
    },
    showField(form, name, take, token) {
      // Chrome reads a submitted form again, for its `navigate` event. That copy's token costs
      // less now, while the code is in the processor's caches.
      if (token) {
        spare = sign();
        staleMs = performance.now() + SPARE_MS;
      }
      showField(form, name, take, token);
    },
  };
}
