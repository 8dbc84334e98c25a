// In the page: displays, input(), progress bars, and the editor of files.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { visit } from "./user.mjs";

let user;
let page;
before(async () => {
  user = await visit();
  page = user.page;
});

async function output(source) {
  const cell = await user.python(source);
  await user.idle();
  return cell.locator(".output");
}

const lines = async (part) => (await part.innerText()).split("\n").filter(Boolean);

test("displays keep their place, and their HTML does nothing", async () => {
  const shown = await output(`print("before")
displayHTML('<b>bold</b><img src=x onerror="window.ran = 1"><script>window.ran = 1</script><iframe></iframe>')
print("\\r10%", end="\\r99%\\n")
display(spark.createDataFrame([("<i>a</i>",)], ["name"]))
print("after")`);
  assert.deepEqual(await lines(shown), ["before", "bold", "99%", "name", "string", "<i>a</i>", "after"]);
  assert.equal(await shown.locator("b").count(), 1);
  assert.equal(await shown.locator("script, iframe, [onerror]").count(), 0);
  assert.equal(await page.evaluate(() => window.ran), undefined);
});

test("input() is answered under the cell, or stopped", async () => {
  const cell = await user.python(`print(int(input("Âge ? ")) + 1)\ninput("More? ")`);
  await cell.getByLabel("Âge ?").and(page.locator(":focus")).waitFor();
  await page.keyboard.type("41");
  await page.keyboard.press("Enter");
  await cell.getByLabel("More?").waitFor();
  assert.deepEqual(await lines(cell.locator(".printed")), ["Âge ? 41", "42"]);
  await user.run(cell);
  assert.match(await cell.locator(".traceback").innerText(), /KeyboardInterrupt/);
  assert.equal(await cell.locator(".question").count(), 0);
});

test("a table follows the edits of its file", async () => {
  const [panel, dialog] = [page.getByRole("complementary"), page.getByRole("dialog")];
  await user.open("pets.csv", "name,legs\nRex,4\n");
  await user.press("Actions on the file pets.csv", panel);
  await user.press("Edit…", panel);
  await dialog.locator(".cm-content").fill("name,legs,age\nRex,4,1\nTweety,2,3\n");
  await user.press("Save", dialog);
  await dialog.waitFor({ state: "hidden" });
  assert.deepEqual(await user.rows(await user.sql("SELECT sum(legs), sum(age) FROM pets")), [["6", "4"]]);
});

test("a table keeps its added rows when its first file is edited", async () => {
  const [panel, dialog] = [page.getByRole("complementary"), page.getByRole("dialog")];
  await user.open("sums.csv", "n,label\n1,a\n");
  await user.pick("sums.csv", "n,label\n20,b\n");
  await user.press("Add its rows", dialog);
  await user.see("sums.csv + sums_2.csv");
  await user.press("Actions on the file sums.csv", panel);
  await user.press("Edit…", panel);
  await dialog.locator(".cm-content").fill("n,label\n3,a\n");
  await user.press("Save", dialog);
  await dialog.waitFor({ state: "hidden" });
  assert.deepEqual(await user.rows(await user.sql("SELECT sum(n) FROM sums")), [["23"]]);
});

test("a file is made, then edited, and keeps its line ends", async () => {
  const [panel, dialog] = [page.getByRole("complementary"), page.getByRole("dialog")];
  const edit = async (name) => {
    await user.press(`Actions on the file ${name}`, panel);
    await user.press("Edit…", panel);
  };
  await output(`open("notes.txt", "wb").write(b"a\\r\\n"); open("latin.txt", "wb").write(b"\\xe9")`);

  await user.press("New file", panel);
  await dialog.locator(".cm-content").fill("WORD = 'été'");
  await user.type("Name", "notes.txt", dialog);
  await user.press("Save", dialog);
  await dialog.getByText("Another file is named “notes.txt”.").waitFor();
  await user.type("Name", "tools.py", dialog);
  await user.press("Save", dialog);
  await dialog.waitFor({ state: "hidden" });

  await edit("notes.txt");
  await dialog.locator(".cm-content:focus").waitFor();
  await page.keyboard.type("b\n");
  await page.keyboard.press("ControlOrMeta+s");
  await dialog.waitFor({ state: "hidden" });

  await edit("latin.txt");
  await dialog.getByText("This file is not text in UTF-8").waitFor();
  await user.press("Close this window", dialog);

  const shown = await output(`import tools\nprint(tools.WORD, open("notes.txt", "rb").read())`);
  assert.deepEqual(await lines(shown), ["été b'b\\r\\na\\r\\n'"]);
  await user.leave();
});
