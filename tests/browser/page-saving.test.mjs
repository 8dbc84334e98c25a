// Work that outlives its tab.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { openPage } from "./harness.mjs";
import { openTab, visit } from "./user.mjs";

const fixture = (name) => fileURLToPath(new URL(`storage/${name}`, import.meta.url));
const saved = (user) => user.page.getByRole("button", { name: "Saved", exact: true }).waitFor();
const importArchive = (user, file) => user.page.locator("#archive-picker").setInputFiles(file);

const WRITE = `import os
os.makedirs("empty/inner")
open("draft.txt", "w").write("from Python")
os.rename("draft.txt", "final.txt")
open("large.bin", "wb").write(bytes(range(256)) * 160_000)
spark.table("marks").write.parquet("out")
print("writ" + "ten")`;
const READ = `import os
os.rename("large.bin", "moved.bin")
print(sorted(os.listdir()), os.listdir("empty"), open("final.txt").read(), spark.read.parquet("out").count())`;

test("a tab is killed mid-edit, and the work is there on return", async () => {
  const user = await visit();
  const [context, url] = [user.page.context(), user.page.url()];
  await user.open("marks.csv", "name;mark\nAda;12,5\nBob;9\n");
  await user.python(WRITE);
  await user.see("written");
  await user.idle();
  await saved(user);
  await user.add("SQL");
  await user.selected.locator(".cm-content").click();
  await user.page.keyboard.type("SELECT sum(mark) FROM ma");
  await saved(user);
  // No event of the page runs after this.
  const crashed = user.page.waitForEvent("crash");
  (await context.newCDPSession(user.page)).send("Page.crash").catch(() => {});
  await crashed;

  const back = await openTab(context, url);
  await back.see("written");
  await back.page.getByText("SELECT sum(mark) FROM ma").click();
  await back.page.keyboard.press("End");
  await back.page.keyboard.insertText("rks");
  await back.run();
  assert.deepEqual(await back.rows(), [["21.5"]]);
  await back.python(READ);
  await back.see("['empty', 'final.txt', 'marks.csv', 'moved.bin', 'out'] ['inner'] from Python 2");
  await back.idle();
  await saved(back);
  await back.python('print(sum(open("moved.bin", "rb").read()[-256:]), os.path.getsize("moved.bin"))');
  await back.see("32640 40960000");
  await back.leave();
});

test("two tabs follow each other, and keep both versions of what both change", async () => {
  const one = await visit();
  const [context, url] = [one.page.context(), one.page.url()];
  await one.sql("SELECT 'first'");
  const two = await openTab(context, url);
  await two.open("marks.csv", "mark\n12\n");
  await one.page.getByRole("complementary").getByRole("button", { name: "marks", exact: true }).waitFor();
  await one.page.getByRole("heading", { name: "marks", exact: true }).waitFor();
  assert.deepEqual(await one.rows(await one.sql("SELECT * FROM marks")), [["12"]]);
  await saved(one);

  // Neither hears of the other's edit in time.
  for (const { page } of [one, two]) {
    await page.evaluate(() => Object.defineProperty(document, "hidden", { value: true, configurable: true }));
  }
  for (const [tab, text] of [
    [one, "SELECT 'in tab one'"],
    [two, "SELECT 'in tab two'"],
  ]) {
    await tab.page.getByText("SELECT 'first'").click();
    await tab.write(text);
    await saved(tab);
  }
  for (const tab of [one, two]) await tab.see("Both versions are kept.");
  await two.see("SELECT 'in tab two'");
  await two.press("Untitled (2)");
  await two.see("SELECT 'in tab one'");
  await one.leave();
});

test("full storage is announced, and the archive has what could not be saved", async () => {
  const { page: blank, url } = await openPage({ file: "blank.html" });
  const session = await blank.context().newCDPSession(blank);
  const { origin } = new URL(url);
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 200_000 });
  const user = await openTab(blank.context(), url);
  await user.open("long.csv", `n\n${"1234567\n".repeat(100_000)}`);
  await user.see("The browser’s storage is full");
  const [download] = await Promise.all([
    user.page.waitForEvent("download"),
    user.press("Export the workspace"),
  ]);
  await session.send("Storage.overrideQuotaForOrigin", { origin });
  await saved(user);
  await user.leave();

  const elsewhere = await visit({
    before: (context) =>
      context.addInitScript(() => {
        IDBFactory.prototype.open = () => {
          throw new DOMException("Refused.", "SecurityError");
        };
      }),
  });
  await elsewhere.see("This browser is not saving your work.");
  await elsewhere.pick(download.suggestedFilename(), fs.readFileSync(await download.path()));
  await elsewhere.see("was imported");
  assert.deepEqual(await elsewhere.rows(await elsewhere.sql("SELECT count(*) FROM long")), [["100000"]]);
  await elsewhere.leave();
});

test("a database and an archive of version 1 open", async () => {
  const { page, url } = await openPage({ file: "blank.html" });
  await page.evaluate(
    async (stores) => {
      const opening = indexedDB.open(`etincelle:${new URL(".", location.href).pathname}`, 1);
      opening.onupgradeneeded = () => {
        for (const [name, records] of Object.entries(stores)) {
          const store = opening.result.createObjectStore(name);
          for (const [key, record] of Object.entries(records)) {
            if (record.value?.content) record.value.content = new Blob([record.value.content]);
            store.put(record, key);
          }
        }
      };
      await new Promise((opened) => opening.addEventListener("success", opened));
      opening.result.close();
    },
    JSON.parse(fs.readFileSync(fixture("database-v1.json"), "utf8")),
  );
  const user = await openTab(page.context(), url);
  await user.see("SELECT sum(mark) FROM marks");
  await user.press("Run all");
  assert.deepEqual(await user.rows(user.page.locator(".cell").last()), [["21.5"]]);

  await importArchive(user, { name: "notes.zip", mimeType: "application/zip", buffer: Buffer.from("text") });
  await user.see("notes.zip is not an Étincelle workspace.");
  await importArchive(user, fixture("workspace-v1.etincelle.zip"));
  await user.see("These got a new name: Marks (2), marks_2.csv, marks_2");
  await user.see("SELECT max(mark) FROM marks");
  const both = await user.sql("SELECT sum(mark) FROM marks UNION ALL SELECT sum(mark) FROM marks_2");
  assert.deepEqual(await user.rows(both), [["21.5"], ["18.0"]]);
  await user.leave();
});
