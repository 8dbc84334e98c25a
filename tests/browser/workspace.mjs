// What a person does to tables and files, and how the page then looks.
import { visit } from "./user.mjs";

export async function visitWorkspace() {
  const user = await visit();
  const { page } = user;
  const [panel, dialog] = [page.getByRole("complementary"), page.getByRole("dialog")];
  const saved = () => page.getByRole("button", { name: "Saved", exact: true }).waitFor();
  return Object.assign(user, {
    panel,
    dialog,
    async drop(name, content, answer) {
      await user.pick(name, content);
      await user.press(answer, dialog);
    },
    async act(subject, action) {
      await user.press(`Actions on the ${subject}`, panel);
      await user.press(action, panel);
    },
    async reload() {
      await saved();
      await page.reload();
      await page.locator(".engine:not(.starting)").waitFor();
    },
    async restart() {
      await user.press("Restart or clear");
      await user.press("Restart the engine");
      await user.see("The engine has restarted.");
      await page.locator(".notice", { hasText: "has restarted" }).getByRole("button").click();
    },
    /** Of a cell that gives one value, whether live or saved. Null for a failure. */
    async value(cell) {
      const shown = cell
        .locator(".grid [role=cell]:not(.pending), .prose td, .message.bad, .traceback")
        .first();
      return shown.evaluate((element) => (element.matches(".bad, .traceback") ? null : element.textContent));
    },
    marked: (cell, text) => cell.getByText(`Out of date: ${text}`).waitFor(),
    cellWith: (text) =>
      page.locator(".cell", { has: page.locator(".cm-content").getByText(text, { exact: true }) }),
  });
}
