import { axeFindings } from "./support/axe";
import { layoutFaults } from "./support/layout";
import { expect, test } from "./support/test";

test("the check of every screen finds clipped text, broken words and sideways scrolling", async ({
  page,
}) => {
  async function faultsOf(style: string, text: string, title = "") {
    await page.setContent(`<div style="font: 16px sans-serif; ${style}" title="${title}">${text}</div>`);
    return page.evaluate(layoutFaults);
  }
  const cut = "width: 40px; overflow: hidden; white-space: nowrap";
  const anywhere = "overflow-wrap: anywhere";

  expect(await faultsOf(cut, "Temporary password")).toEqual(['clipped: "Temporary password"']);
  expect(await faultsOf(cut, "Temporary password", "Temporary password")).toEqual([]);
  expect(await faultsOf("width: 60px; height: 20px; overflow: hidden", "two short lines")).toHaveLength(1);

  expect(await faultsOf(`width: 60px; ${anywhere}`, "Superadmin")).toEqual(['broken word: "Superadmin"']);
  expect(await faultsOf(`width: 160px; ${anywhere}`, `Superadmin ${"a".repeat(64)}`)).toEqual([]);

  expect(await faultsOf("width: 2000px", "Wide")).toEqual([expect.stringContaining("page scrolls sideways")]);
  expect(await faultsOf("width: 40px; overflow: auto", "Superadmin")).toEqual([
    'scrolls sideways: "Superadmin"',
  ]);
});

test("the accessibility check can fail", async ({ page }) => {
  await page.setContent(
    '<html lang="en"><title>A</title><main><h1>A</h1><button>Save</button></main></html>',
  );
  expect(await axeFindings(page)).toEqual([]);
  await page.getByRole("button").evaluate((button) => button.replaceChildren());
  expect(await axeFindings(page)).toEqual([expect.stringMatching(/^button-name/)]);
});
