/** Input masks rewrite a field as it is typed, and announce that with events of their own. */

import assert from "node:assert/strict";
import { recordsOf } from "../support/scorer.ts";
import { pageTest } from "../support/stage.ts";

/** Each library's file, the code that masks `field`, and what it makes of 1234567. */
const MASKS: Record<string, [file: string, apply: string, masked: string]> = {
  Inputmask: ["inputmask/dist/inputmask.min.js", `Inputmask("999-9999").mask(field)`, "123-4567"],
  maska: [
    "maska/dist/cdn/maska.js",
    `new Maska.MaskInput(field, { mask: "###-####" })`,
    "123-4567",
  ],
  IMask: ["imask/dist/imask.min.js", `IMask(field, { mask: "000-0000" })`, "123-4567"],
  Cleave: [
    "cleave.js/dist/cleave.min.js",
    `new Cleave(field, { blocks: [3, 4], delimiter: "-" })`,
    "123-4567",
  ],
  AutoNumeric: [
    "autonumeric/dist/autoNumeric.min.js",
    `new AutoNumeric(field, { decimalPlaces: 0 })`,
    "1,234,567",
  ],
};

for (const [name, [file, apply, masked]] of Object.entries(MASKS)) {
  pageTest(`${name}: typing is typed, and a paste is pasted`, async (stage) => {
    const { page, site } = stage;
    await stage.open(`<meta charset="utf-8">${site.library(file)}<input id="typed"><input id="pasted">
      <input id="source" value="1234567">
      <script>for (const field of [typed, pasted]) ${apply}</script>`);
    await page.click("#source", { clickCount: 3 });
    await page.keyboard.press("Control+c");
    await page.click("#typed");
    await page.keyboard.type("1234568", { delay: 80 });
    for (const key of ["Backspace", "7", "Tab", "Control+v", "Tab"])
      await page.keyboard.press(key, { delay: 80 });
    assert.deepEqual(
      [await page.inputValue("#typed"), await page.inputValue("#pasted")],
      [masked, masked],
    );

    const assessment = await stage.valid(await page.evaluate(() => kinesic.token("signup")));
    const methods = recordsOf(await site.records(assessment), "fill").map(({ method }) => method);
    // A mask that handles a paste by itself may leave no input.
    assert.match(methods.join(), /^typed(,pasted)?$/);
    const codes = assessment.reasons.map(({ code }) => code);
    assert.deepEqual(
      codes.filter((code) => /^(input|records)_/.test(code)),
      [],
    );
  });
}
