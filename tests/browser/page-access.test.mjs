// axe-core over every screen, in both themes and languages and at a tablet's width.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { visit } from "./user.mjs";

const { source } = createRequire(import.meta.url)("axe-core");
const PETS = "name,legs,weight\nRex,4,20.5\nTweety,2,0.1\nTom,4,4\nPolly,2,1\nNemo,,0.2\nJerry,4,0.1\n";

test("no screen has a serious finding from axe-core, or is wider than a tablet", async () => {
  const user = await visit({ reducedMotion: "reduce" });
  const { page } = user;
  await page.evaluate(source);
  const findings = new Set();
  async function audit(screen, themes = ["light", "dark"]) {
    for (const theme of themes) {
      const violations = await page.evaluate(async (theme) => {
        document.documentElement.dataset.theme = theme;
        for (const fade of document.getAnimations()) if (fade.animationName === "appear") fade.finish();
        const only = theme === "dark" ? { runOnly: ["color-contrast"] } : {};
        return (await axe.run({ resultTypes: ["violations"], ...only })).violations;
      }, theme);
      for (const { id, impact, nodes } of violations) {
        if (["serious", "critical"].includes(impact))
          findings.add(`${screen}, ${theme}: ${id} at ${nodes[0].html}`);
      }
    }
  }
  async function auditOpened(screen, open) {
    await open();
    await page.locator("dialog[open], .menu-list").first().waitFor();
    await audit(screen, ["light"]);
    await page.keyboard.press("Escape");
  }

  await page.locator(".sample").first().waitFor();
  await audit("welcome");
  await auditOpened("workspace menu", () => user.press("Workspace"));
  await auditOpened("samples", () => user.press("Samples"));
  await auditOpened("lessons", () => user.press("Lessons"));
  await auditOpened("storage", () => page.locator("footer").getByRole("button").first().click());
  await auditOpened("address", () => user.press("From a URL"));
  await user.open("pets.csv", PETS);
  await auditOpened("import options", () => user.press("Import options"));
  await user.addStep("Limit");
  await user.draftStep("Filter", []);
  await user.press("Profile");
  await audit("steps");
  await user.press("Close");
  await user.press("Chart", user.selected);
  await page.locator(".chart-cell svg text").first().waitFor();
  await user.add("Model");
  await user.fill(
    [
      ["Algorithm", ["Linear regression"]],
      ["Column to predict", ["weight"]],
      ["legs", true],
    ],
    user.selected,
  );
  await user.run();
  await audit("chart and model");
  await auditOpened("shortcuts", () => user.selected.press("h"));

  await user.press("New notebook");
  await user.add("Text");
  await user.write("# Title\n[A link](#title), `code`\n\n```python\nprint('a')  # b\n```\n\n|a|\n|-|\n|1|");
  await user.press("Done");
  await user.sql("SELECT nmae FROM pets");
  await user.sql("SELECT legs, count(*) FROM pets GROUP BY legs");
  await user.write("SELECT legs FROM pets");
  await user.add("SQL");
  await user.write("SELECT max(sha2(string(id), 256)) FROM range(0, 100000000000, 1, 2)");
  await user.press("Jobs");
  await user.choose("Slow tasks down", "+ 3.0 s");
  await user.start();
  await page.locator("rect.task.running").first().waitFor();
  await audit("failed, stale and busy cells beside Jobs");
  await user.press("Interrupt");
  await user.idle();

  await page.setViewportSize({ width: 768, height: 1024 });
  await user.press("Français");
  await user.press("Notebooks, tables et fichiers");
  await audit("tablet, in French", ["light"]);
  const spills = (all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className);
  assert.deepEqual(await page.locator("html, .sheet").evaluateAll(spills), []);
  assert.deepEqual([...findings], []);
  await user.leave();
});
