// What a person does in the page, found by the names that a screen reader would give.
import assert from "node:assert/strict";
import fs from "node:fs";
import { openPage } from "./harness.mjs";

export async function visit(options) {
  const { page, errors, close } = await openPage({ viewport: { width: 1360, height: 820 }, ...options });
  page.on("dialog", (dialog) => dialog.accept());
  await page.locator(".engine:not(.starting)").waitFor();
  const control = (role, name, scope = page) => scope.getByRole(role, { name, exact: true }).last();

  const user = {
    page,
    press: (name, scope) => control("button", name, scope).click(),
    tick: (name, scope) => control("checkbox", name, scope).check(),
    choose: (name, label, scope) => control("combobox", name, scope).selectOption({ label }),
    async type(name, text, scope) {
      await control("textbox", name, scope).fill(text);
      await control("textbox", name, scope).blur();
    },
    see: (text) => page.locator("main").getByText(text).first().waitFor(),
    tab: (name) => user.press(name, page.getByRole("navigation")),
    show: (table) => user.press(table, page.getByRole("complementary")),
    alert: () => page.getByRole("alert").last().innerText(),

    pick: (name, content) =>
      page
        .locator("aside input")
        .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) }),
    async open(name, content) {
      await user.pick(name, content);
      await page.getByRole("heading", { name: name.split(".")[0], exact: true }).waitFor();
      await page.locator(".size").waitFor();
    },

    /** `fields` are [label, value] pairs: a list is a choice, true a tick, and no value a button. */
    async fill(fields, scope) {
      for (const [label, value] of fields) {
        if (value === true) await user.tick(label, scope);
        else if (value === undefined) await user.press(label, scope);
        else if (Array.isArray(value)) await user.choose(label, value[0], scope);
        else await user.type(label, value, scope);
      }
    },
    async draftStep(kind, fields) {
      await page.locator("#add-step").click();
      await user.press(kind, page.locator(".kinds"));
      await page.locator(".step-form :focus").waitFor();
      await user.fill(fields, page.locator(".step-form"));
      await page.locator(".step-form [type=submit]").click();
    },
    async addStep(kind, fields = []) {
      await user.draftStep(kind, fields);
      await page.locator("#add-step, .step-form [role=alert]").waitFor();
      assert.deepEqual(await page.locator(".step-form [role=alert]").allInnerTexts(), [], kind);
    },

    /** Replaces the text of the last editor. */
    async write(text) {
      await page.locator(".cm-content").last().click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async sql(text) {
      await user.tab("SQL");
      await user.write(text);
      await user.press("Run");
      await page.locator(".sql .primary:not([aria-disabled])").waitFor();
    },
    async python(source) {
      await user.tab("Python");
      await user.press("Add a cell");
      const cell = page.getByRole("region", { name: "Cell" }).last();
      await cell.locator(".cm-content").waitFor();
      await user.write(source);
      await user.press("Run", cell);
      return cell;
    },

    /** The cells in sight, row by row. */
    async rows() {
      await page.waitForFunction(
        () => document.querySelector(".grid") && !document.querySelector(".pending"),
      );
      const cells = (rows) =>
        rows.map((row) => [...row.querySelectorAll("[role=cell]")].map((c) => c.textContent));
      return page.locator(".grid").last().locator("[role=rowgroup] [role=row]").evaluateAll(cells);
    },
    async download() {
      const [download] = await Promise.all([page.waitForEvent("download"), user.press("Download CSV")]);
      return fs
        .readFileSync(await download.path(), "utf8")
        .replace(/^\ufeff/, "")
        .trimEnd()
        .split(/\r?\n/);
    },
    metric: (name, scope = page) => scope.locator(`dt:text-is("${name}") + dd`).last().innerText(),

    async leave() {
      assert.deepEqual(errors, []);
      await close();
    },
  };
  return user;
}

export const condition = (column, operator, value) => [
  ["Column", [column]],
  ["Operator", [operator]],
  ["Value", value],
];
