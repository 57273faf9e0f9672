/** The page's events reach the scorer as the right records. */

import assert from "node:assert/strict";
import { type VisitRecord, recordsOf } from "../support/scorer.ts";
import { SIGNUP_FORM } from "../support/site.ts";
import { pageTest } from "../support/stage.ts";

pageTest("each field's input method is told apart", async ({ page, open, received }) => {
  await open("<input><input><input><input><input data-com-onepassword-filled>");
  const field = (index: number) => page.locator("input").nth(index);
  await field(0).pressSequentially("Ada");
  for (const keys of ["Control+a", "Control+c", "Tab", "Control+v"])
    await page.keyboard.press(keys);
  await field(2).fill("inserted");
  // Within 50 ms of a real input, a script's input counts as the page's answer to it.
  await page.waitForTimeout(100);
  for (const index of [3, 4]) await field(index).dispatchEvent("input");
  const methods = recordsOf(await received(), "fill").map(({ method }) => method);
  assert.deepEqual(methods, ["typed", "pasted", "inserted", "script", "manager"]);
});

pageTest("a press is placed in its control, and a scroll is measured", async (stage) => {
  await stage.open(`<body style="margin: 0; height: 3000px">
    <button style="width: 200px; height: 40px; display: block"><b>Go</b></button>`);
  await stage.page.mouse.click(103, 22);
  await stage.page.evaluate("new Promise((done) => { onscroll = () => done(); scrollTo(0, 500) })");
  const records = await stage.received();
  const [click] = recordsOf(records, "click");
  assert.deepEqual(click?.place, { from_centre_px: [3, 2], target_px: [200, 40] });
  assert.equal(recordsOf(records, "scroll")[0]?.distance_px, 500);
});

pageTest("values with no event count only if a visitor could have entered them", async (stage) => {
  await stage.show(`<form><input id="early"><input id="hidden" hidden><input id="fixed" readonly>
    <input value="from the page"><input id="late"></form>
    <script>early.value = "typed before the loader ran"</script>${stage.site.tag("")}
    <script>for (const field of [hidden, fixed, late]) field.value = "x"</script>`);
  await stage.ready();
  const [submit] = recordsOf(await stage.received(), "submit");
  assert.deepEqual([submit?.filled, submit?.touched], [1, 0]);
});

pageTest(
  "the environment comes first, each value in its place and within limits",
  async (stage) => {
    await stage.page.addInitScript(`
    const claim = (object, values) => {
      for (const [name, value] of Object.entries(values)) Object.defineProperty(object, name, { value });
    };
    claim(navigator, {
      userAgent: "é".repeat(900), platform: "Amiga", maxTouchPoints: 5, hardwareConcurrency: 384,
      userAgentData: { platform: "Haiku", brands: [{ brand: "A", version: "1" }] },
      languages: undefined,
    });
    claim(screen, { width: 1e6, height: 1080.4 });
    claim(window, { outerWidth: NaN, devicePixelRatio: 1.25, cdc_one: 1, __nightmare: 1 });
    Intl.DateTimeFormat = () => ({ resolvedOptions: () => ({ timeZone: "Asia/Kolkata" }) })`);
    await stage.page.goto(stage.site.page(stage.site.tag()), { referer: `${stage.site.url}/from` });
    await stage.page.reload();
    await stage.ready();
    const { automationGlobals, ...environment } = (await stage.received())[0]?.environment ?? {};
    assert.ok(Number(automationGlobals) >= 2);
    assert.deepEqual(environment, {
      webdriver: true,
      userAgent: "é".repeat(128),
      platform: "Amiga",
      hintPlatform: "Haiku",
      hintBrands: "A/1",
      maxTouchPoints: 5,
      screen: [65535, 1080],
      window: null,
      viewport: [1280, 720],
      pixelRatioPercent: 125,
      cores: 255,
      timeZone: "Asia/Kolkata",
      languages: null,
      arrival: "reload",
      referrer: "same_origin",
      deviceKey: null,
      probeHash: null,
    });
  },
);

pageTest("kinesic.inspect shows the records that the scorer gets", async (stage) => {
  await stage.open(SIGNUP_FORM);
  await stage.page.click("[name=name]");
  await stage.page.keyboard.type("Ada");
  assert.deepEqual(stage.site.proxy.to("inspector.wasm"), []);
  const { ready, records } = await stage.page.evaluate(() => kinesic.inspect());
  const received = await stage.received();
  assert.equal(ready, true);
  assert.ok(received.pop()?.submit);
  // The stay on the page went on between the two.
  for (const view of recordsOf([...(records as VisitRecord[]), ...received], "page_view")) {
    delete view.duration_ms;
  }
  assert.deepEqual(records, received);
});

pageTest("the sides of keys are sent, but not from a secret field", async (stage) => {
  await stage.open(`<input type="password"><input>`);
  const press = async (index: number, keys: string[]) => {
    await stage.page.locator("input").nth(index).focus();
    for (const key of keys) await stage.page.keyboard.press(key);
    return recordsOf(await stage.received(), "key_sides");
  };
  assert.deepEqual(await press(0, ["ShiftLeft+KeyA", "Digit4", "Digit2", "Digit7"]), []);
  assert.deepEqual(await press(1, ["ShiftRight+KeyA", "Digit4"]), [
    { digits: "left", shift: "right" },
  ]);
});

pageTest("malformed events are measured as far as they go, and do no harm", async (stage) => {
  await stage.open(SIGNUP_FORM);
  await stage.page.evaluate(`for (let round = 0; round < 500; round++) {
    const odd = { key: { value: 5 }, code: { value: null }, inputType: { value: {} } };
    for (const type of ["keydown", "keyup", "input", "pointermove", "click"]) {
      for (const event of [new Event(type), new KeyboardEvent(type), new MouseEvent(type)])
        document.forms[0][0].dispatchEvent(Object.defineProperties(event, odd));
    }
  }`);
  await stage.page.locator("[name=email]").press("Shift+KeyA");
  const keys = recordsOf(await stage.received(), "keys").at(-1)?.keys as { class: string }[];
  assert.deepEqual(
    keys.map((key) => key.class),
    ["shift", "capital"],
  );
});
