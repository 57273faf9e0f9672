/** Every page, with axe, on a phone and a desk, in light and dark. `KINESIC_SHOTS` keeps pictures. */

import assert from "node:assert/strict";
import { join } from "node:path";
import axe from "axe-core";
import type { Page } from "playwright-core";
import { startDemo } from "../support/demo.ts";
import { until } from "../support/process.ts";
import { type Dashboard, HOSTILE, dashboardTest, press } from "./dashboard.ts";

const POLICY = `format = 1

[deny]
domains = ["spam.example"]

[[rules]]
name = "throwaway address"
when = "email.disposable"
tag = "review"
`;

/** What the navigation does not lead to. Its own entries are found and checked without a row here. */
const PAGES: Record<string, (dashboard: Dashboard) => Promise<unknown>> = {
  "new-site": ({ open }) => open("/new-site"),
  assessment: (it) => openRow(it, "assessments", "ada@mailinator.com"),
  "assessment-hostile": (it) => openRow(it, "assessments", "onerror"),
  "account-hostile": async (it) => {
    await openRow(it, "accounts", "onerror");
    await it.page.getByText("Erase the account…").click();
  },
  "review-appeal": (it) => openCase(it, "ada@mailinator.com"),
  "review-hostile": (it) => openCase(it, "onerror"),
  "reviews-empty": ({ open }) => open("/sites/1/reviews?view=closed"),
  password: ({ open }) => open("/password"),
  "policy-version": ({ open }) => open("/sites/1/policy/1"),
  "policy-mistakes": (it) => draft(it, 'format = 1\nshadwo = true\ndeny.ips = ["x"]', "Apply"),
  "policy-trial": (it) =>
    draft(
      it,
      "format = 1\nweights.email = 9\ntiers.block = 55",
      "What would this have changed last week?",
    ),
  "alerts-secret": (it) => addDestination(it, `https://localhost/${HOSTILE}`),
  "alerts-sent": async (it) => {
    await addDestination(it, "fraud@shop.example");
    const row = it.page.getByRole("listitem").filter({ hasText: "fraud@" });
    await row.getByRole("button", { name: "Send a test" }).click();
    await it.page.getByText("The test was not delivered.").waitFor();
    await it.page.waitForLoadState();
  },
  menus: async ({ page, open }) => {
    await open("/sites/1/settings");
    await page.getByText("Replace the secret…").click();
    await page.locator(".switcher summary").click();
  },
  secret: async ({ page }) => press(page, "Replace it now"),
  "not-found": ({ page, scorer }) => page.goto(`${scorer.url}/admin/nowhere`),
  login: async ({ page, open }) => {
    await page.context().clearCookies();
    await open("/login");
  },
};

dashboardTest(
  "every page is accessible, fits its screen and shows hostile text as text",
  async (it) => {
    await fill(it);
    const links = await it.page.getByRole("navigation", { name: "Main" }).getByRole("link").all();
    const urls = await Promise.all(
      links.map((link) => link.evaluate((a: HTMLAnchorElement) => a.href)),
    );
    const faults: string[] = [];
    for (const url of urls) {
      await it.page.goto(url);
      faults.push(...(await inspect(it.page, url.split("/").at(-1) ?? "")));
    }
    for (const [name, reach] of Object.entries(PAGES)) {
      await reach(it);
      faults.push(...(await inspect(it.page, name)));
    }
    assert.deepEqual(faults, []);
  },
);

dashboardTest("the demo's generated traffic is marked, drawn and replayed", async ({ page }) => {
  const demo = await startDemo();
  const faults: string[] = [];
  const check = async (name: string, drawing: string) => {
    await page.locator(drawing).first().waitFor();
    await page.getByText("These visitors and labels are made up.").waitFor();
    faults.push(...(await inspect(page, `demo-${name}`)));
  };
  const follow = (name: string) => page.getByRole("link", { name, exact: true }).click();
  try {
    await page.goto(await demo.login());
    await until("a reviewed case", async () => {
      await page.reload();
      return (await page.getByText(/^\d+ decided$/).count()) > 0;
    });
    await check("overview", ".chart canvas");
    await follow("Heat maps");
    await check("heat", ".heat path");
    await page.goto(new URL("assessments?decision=allow", page.url()).href);
    await check("assessments", "a.whole");
    await page.locator("a.whole").first().click();
    await check("assessment", ".trail polyline");
    await page.getByRole("button", { name: "Replay" }).click();
    await page.locator('.playing .trace[d*="L"]').waitFor({ state: "attached" });
    await follow("Account");
    await check("account", "text=Visits learned");
    await follow("Campaigns");
    await until("a campaign", async () => {
      await page.reload();
      return (await page.getByText("Strokes", { exact: true }).count()) > 0;
    });
    await check("campaigns", "a.whole");
    await page.getByRole("row").filter({ hasText: "Strokes" }).getByRole("link").first().click();
    await page.getByText("Dismiss it…").click();
    await check("campaign", ".overlaid polyline");
    assert.deepEqual(faults, []);
  } finally {
    await demo.stop();
  }
});

async function fill({ scorer, site, assess }: Dashboard): Promise<void> {
  await scorer.addSite(HOSTILE, ["https://other.example"]);
  await scorer.applyPolicy(site, POLICY);
  const ada = {
    action: "signup",
    email: "ada@mailinator.com",
    ip: "203.0.113.7",
    account: "u_1042",
  };
  await assess({ action: "login", email: "grace@shop.example", ip: "2001:db8::7" });
  const hostile = {
    action: HOSTILE.slice(0, 40),
    email: HOSTILE,
    account: HOSTILE + "w".repeat(150),
  };
  for (const [request, message] of [
    [ada, "I only wanted to order a gift.\nCould you look again?"],
    [hostile, HOSTILE],
  ] as const) {
    await scorer.call(site, `/v1/assessments/${(await assess(request)).id}/appeal`, { message });
  }
}

async function openRow({ page, open }: Dashboard, list: string, name: string): Promise<void> {
  await open(`/sites/1/${list}`);
  await page.getByRole("link", { name }).click();
  await page.getByRole("heading", { level: 1, name }).waitFor();
}

async function openCase(dashboard: Dashboard, name: string): Promise<void> {
  const { page } = dashboard;
  await openRow(dashboard, "reviews", name);
  await page
    .getByLabel("Note")
    .fill(name === "onerror" ? HOSTILE : "Asked support for the order number.");
  await press(page, "Add note");
}

async function addDestination({ page, open }: Dashboard, address: string): Promise<void> {
  await open("/sites/1/alerts");
  await page.getByLabel("URL or mail address").fill(address);
  await press(page, "Add");
}

async function draft({ page, open }: Dashboard, text: string, button: string): Promise<void> {
  await open("/sites/1/policy");
  await page.getByRole("textbox", { name: "Policy" }).fill(text);
  await press(page, button);
}

async function inspect(page: Page, name: string): Promise<string[]> {
  const faults = (await page.locator("[onerror], body script").count()) ? ["markup got in"] : [];
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [360, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    // Preloading would fetch the style sheets again for rules that do not apply here.
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ preload: false })");
    faults.push(
      ...violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0]?.html ?? ""}`),
    );
    const needed = await page.evaluate(() => document.documentElement.scrollWidth);
    if (needed > width) faults.push(`${needed} px wide on a screen of ${width}`);
    const folder = process.env.KINESIC_SHOTS;
    const path = folder && join(folder, `${name}-${colorScheme}.png`);
    if (path) await page.screenshot({ path, fullPage: true, caret: "initial" });
  }
  return faults.map((fault) => `${name}: ${fault}`);
}
