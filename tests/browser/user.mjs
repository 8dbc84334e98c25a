// What a person does in the page, found by the names that a screen reader would give.
import assert from "node:assert/strict";
import fs from "node:fs";
import { openPage } from "./harness.mjs";

export async function visit(options) {
  return attend(await openPage({ viewport: { width: 1360, height: 820 }, ...options }));
}

/** Another tab of a profile. */
export async function openTab(context, url) {
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(url, { waitUntil: "commit" });
  return attend({ page, errors, close: () => page.close() });
}

async function attend({ page, errors, close }) {
  page.on("dialog", (dialog) => dialog.accept());
  await page.locator(".engine:not(.starting)").waitFor();
  const control = (role, name, scope = page) => scope.getByRole(role, { name, exact: true }).last();

  const selected = page.locator(".cell.selected");

  const user = {
    page,
    selected,
    /** The cell that is selected now, wherever the selection goes next. */
    cell: async () => page.locator(`#${await selected.getAttribute("id")}`),
    press: (name, scope) => control("button", name, scope).click(),
    tick: (name, scope) => control("checkbox", name, scope).check(),
    choose: (name, label, scope) => control("combobox", name, scope).selectOption({ label }),
    async type(name, text, scope) {
      await control("textbox", name, scope).fill(text);
      await control("textbox", name, scope).blur();
    },
    see: (text) => page.locator("main").getByText(text).first().waitFor(),
    async show(table) {
      await user.press(table, page.getByRole("complementary"));
      await page.locator(".steps-cell.selected .size").waitFor();
    },
    alert: () => page.getByRole("alert").last().innerText(),

    pick: (name, content) =>
      page
        .locator("aside input[type=file]")
        .first()
        .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) }),
    async open(name, content) {
      await user.pick(name, content);
      await page.getByRole("heading", { name: name.split(".")[0], exact: true }).waitFor();
      await selected.locator(".size").waitFor();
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
      await selected.locator(".add-step").click();
      await user.press(kind, page.locator(".kinds"));
      await page.locator(".step-form :focus").waitFor();
      await user.fill(fields, page.locator(".step-form"));
      await page.locator(".step-form [type=submit]").click();
    },
    async addStep(kind, fields = []) {
      await user.draftStep(kind, fields);
      await selected.locator(".add-step, .step-form [role=alert]").waitFor();
      assert.deepEqual(await page.locator(".step-form [role=alert]").allInnerTexts(), [], kind);
    },

    /** Adds a cell at the end: Python, SQL, Steps, Chart, Model or Text. */
    async add(kind) {
      await user.press(kind, page.locator(".adders"));
      await page.locator(".cell.selected:last-of-type").waitFor();
      return user.cell();
    },
    /** Replaces the text of the selected cell. */
    async write(text) {
      await selected.locator(".cm-content").click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    start: (cell = selected) => cell.locator(".run").click(),
    async run(cell = selected) {
      await user.start(cell);
      await user.idle();
    },
    idle: () => page.waitForFunction(() => !document.querySelector(".cell[aria-busy=true]")),
    async sql(text) {
      const cell = await user.add("SQL");
      await user.write(text);
      await user.run(cell);
      return cell;
    },
    /** Does not wait for the cell to end. */
    async python(source) {
      const cell = await user.add("Python");
      await user.write(source);
      await user.start(cell);
      return cell;
    },

    /** The values in sight in a cell's grid, row by row. */
    async rows(cell = selected) {
      const grid = cell.locator(".grid").last();
      await grid.waitFor();
      await page.waitForFunction(() => !document.querySelector(".grid .pending, .cell[aria-busy=true]"));
      const values = (rows) =>
        rows.map((row) => [...row.querySelectorAll("[role=cell]")].map((c) => c.textContent));
      return grid.locator("[role=rowgroup] [role=row]").evaluateAll(values);
    },
    /** Gives the text of the exported notebook. `format` is `ipynb` or `py`. */
    async export(format) {
      await user.press("Export", page.locator("main .toolbar"));
      const item = page.getByRole("button", { name: `(.${format})` });
      const [download] = await Promise.all([page.waitForEvent("download"), item.click()]);
      return fs.readFileSync(await download.path(), "utf8");
    },
    async download() {
      await user.press("Download", selected);
      const [download] = await Promise.all([page.waitForEvent("download"), user.press("CSV", selected)]);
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
