import type { Page } from "@playwright/test";
import axeCore from "axe-core";

declare const axe: typeof axeCore;

/** What axe finds wrong with the page. It is loaded once for each document, as that takes as long as a run. */
export async function axeFindings(page: Page): Promise<string[]> {
  for (const frame of page.frames()) {
    if (await frame.evaluate(() => typeof axe === "undefined")) await frame.evaluate(axeCore.source);
  }
  return page.evaluate(async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    );
  });
}
