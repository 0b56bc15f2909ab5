import path from "node:path";
import type { Page } from "@playwright/test";
import { enterDemo, startDemo } from "./support/demo";
import {
  button,
  checkLayout,
  checkScreen,
  dialog,
  heading,
  link,
  loginScreen,
  row,
  section,
} from "./support/screens";
import { expect, test } from "./support/test";

const nav = (page: Page, name: string) => link(page.getByRole("navigation"), name).click();
const tab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

test("the three questions take at most three clicks from Home, and a refusal is cured where it shows", async ({
  page,
  elsewhere,
  lab,
}) => {
  const demo = await startDemo(lab);
  await enterDemo(page, demo, "ada");
  await enterDemo(elsewhere, demo, "priya");
  await expect(elsewhere.getByRole("link", { name: /Wiki/ })).toBeVisible();
  await expect(elsewhere.getByRole("link", { name: /Invoices/ })).toBeHidden();

  await test.step("what can she reach, and which keys does she hold?", async () => {
    await nav(page, "People");
    await link(page, "Priya Raman").click();
    await expect(row(section(page, "Apps"), "Dailies review")).toContainText(
      /Can open.*member of production/,
    );
    await expect(row(section(page, "Apps"), "Metrics")).toContainText(/Cannot open.*needs the role admin/);
    await expect(row(section(page, "API keys"), "Premiere panel")).toContainText(/Dailies review.*Wiki/);
    await checkScreen(page, "demo-person");
  });

  await test.step("who can reach this app?", async () => {
    await nav(page, "Home");
    await nav(page, "Apps");
    await link(page, "Invoices").click();
    await expect(page.getByRole("table", { name: "Who may enter" }).getByRole("row")).toHaveText([
      /Person/,
      /Chloé/,
      /Grace/,
      /Jonas/,
      /Noor/,
    ]);
  });

  await test.step("why was she refused?", async () => {
    await nav(page, "Home");
    await nav(page, "People");
    await link(page, "Priya Raman").click();
    const refusal = row(section(page, "Latest refusals"), "Invoices");
    await expect(refusal).toContainText("Invoices is only for members of finance.");
    await button(refusal, "Add to finance").click();
    await dialog(page).getByRole("button", { name: /^Add/ }).click();
    await expect(refusal).toContainText("Cured");
    await expect(row(section(page, "Apps"), "Invoices")).toContainText("Can open");
  });
  await elsewhere.reload();
  await expect(elsewhere.getByRole("link", { name: /Invoices/ })).toBeVisible();
});

test("the overview and the search box keep people, keys and settings for superadmins", async ({
  page,
  elsewhere,
  lab,
}) => {
  const demo = await startDemo(lab);
  await enterDemo(page, demo, "ada");
  await enterDemo(elsewhere, demo, "tomas");
  const search = async (on: Page, text: string) => {
    await button(on, "Search").waitFor();
    await on.keyboard.press("Control+k");
    await on.keyboard.type(text);
  };

  await nav(elsewhere, "Overview");
  await expect(section(elsewhere, "Needs attention").getByRole("listitem")).toHaveText([
    /No secret.*Chat/,
    /Unguarded.*Festival/,
    /Down.*Metrics/,
    /Observing.*Studio/,
  ]);
  await search(elsewhere, "priya");
  await expect(dialog(elsewhere).getByText("Nothing matches.")).toBeVisible();
  await elsewhere.getByRole("combobox", { name: "Search for" }).fill("smtp");
  await expect(dialog(elsewhere).getByText("Nothing matches.")).toBeVisible();
  await elsewhere.getByRole("combobox", { name: "Search for" }).fill("financ");
  await elsewhere.getByRole("option", { name: "finance" }).click();
  await expect(row(section(elsewhere, "What it opens"), "Wiki")).toContainText("/contracts/*");
  await expect(section(elsewhere, "Members")).toBeHidden();

  await nav(page, "Overview");
  await expect(section(page, "Needs attention")).toContainText(
    /Locked.*Oskar.*No second factor.*Sam.*restic/,
  );
  await expect(page.getByRole("img", { name: /^Sign-ins: \d{3} in 30 days/ })).toBeVisible();
  await checkScreen(page, "demo-overview");
  await search(page, "in");
  await expect(page.getByRole("option", { name: /Inês/ })).toBeVisible();
  await checkScreen(page, "demo-search");
  await page.keyboard.press("Escape");
  await search(page, "villalobos\n");
  await expect(page.getByRole("heading", { level: 1, name: /^María/ })).toBeVisible();
  await search(page, "smtp\n");
  await expect(heading(page, "Email")).toBeInViewport();
});

test("with long names no screen clips text or scrolls sideways", async ({ page, lab }) => {
  test.slow();
  await enterDemo(page, await startDemo(lab), "ada");
  const check = async (name: string) => {
    await page.waitForFunction(() => !document.querySelector(".mantine-Skeleton-root"));
    await checkLayout(page, `demo-${name}`);
  };
  const everyTab = async (name: string) => {
    await page.getByRole("tab").first().waitFor();
    for (const label of await page.getByRole("tab").allInnerTexts()) {
      await tab(page, label);
      await check(`${name}-${label.toLowerCase().replace(" ", "-")}`);
    }
  };
  for (const [name, title = name] of [
    ["Home", "Your apps"],
    ["Account"],
    ["API keys"],
    ["Apps"],
    ["People"],
    ["Groups"],
    ["Audit log"],
    ["Settings"],
  ] as const) {
    await nav(page, name);
    await page.getByRole("heading", { level: 1, name: title }).waitFor();
    await check(name.toLowerCase().replace(" ", "-"));
  }
  await nav(page, "People");
  await page.getByRole("link", { name: /^María/ }).click();
  await everyTab("long-person");
  await page
    .getByRole("link", { name: /^international/ })
    .first()
    .click();
  await section(page, "Members").waitFor();
  await check("long-group");
  await page.getByRole("link", { name: /^Festival/ }).click();
  await everyTab("long-app");
  for (const [app, label] of [
    ["Wiki", "Access"],
    ["Studio bookings", "Observe"],
    ["Metrics", "Connect"],
    ["Chat", "OpenID"],
  ] as const) {
    await nav(page, "Apps");
    await link(page, app).click();
    await tab(page, label);
    await check(`app-${label.toLowerCase()}`);
  }
});

// `make pictures` runs this.
const pictures = process.env.PICTURES;
if (pictures) {
  test("pictures for the docs", async ({ page, lab }) => {
    const demo = await startDemo(lab);
    const take = async (name: string, height: number) => {
      await page.setViewportSize({ width: 1280, height });
      await page.waitForLoadState("networkidle");
      await page.waitForTimeout(1000);
      await page.screenshot({ path: path.join(pictures, `${name}.png`) });
    };
    await page.goto(demo);
    await loginScreen(page).waitFor();
    await take("login", 720);
    await enterDemo(page, demo, "ada");
    await nav(page, "Overview");
    await take("overview", 1200);
    await nav(page, "People");
    await take("people", 720);
    await link(page, "Priya Raman").click();
    await take("person", 960);
    await nav(page, "Apps");
    await link(page, "Studio bookings").click();
    await tab(page, "Observe");
    await take("observe", 900);
  });
}
