// The import dialog, folders, addresses, the panel of files, downloads, and files too large to copy.
import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { openLab } from "./harness.mjs";
import { visit } from "./user.mjs";

const SALES = Buffer.from(
  "Ventes 2024\r\n\r\nville;prix;jour\r\nNîmes;1,5;01/02/2024\r\nPau;2;03/04/2024\r\n",
  "latin1",
);

function scratchFolder(context) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "etincelle-"));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** The user, with the ways through the two panels. */
async function visitFiles() {
  const user = await visit();
  const [panel, dialog] = [user.page.getByRole("complementary"), user.page.getByRole("dialog")];
  const entry = (name) => panel.locator(".panel-row > .entry .label").getByText(name, { exact: true });
  const pick = (name, buffer) =>
    panel
      .locator("input[type=file]:not([webkitdirectory])")
      .setInputFiles({ name, mimeType: "text/plain", buffer });
  const act = async (file, action) => {
    await user.press(`Actions on the file ${file}`, panel);
    await user.press(action, panel);
  };
  const saved = async (press) => {
    const [download] = await Promise.all([user.page.waitForEvent("download"), press()]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
  };
  return { user, page: user.page, panel, dialog, entry, pick, act, saved };
}

test("a guess is corrected in the dialog, and the table is downloaded in every format", async () => {
  const { user, page, dialog, entry, pick, act, saved } = await visitFiles();
  await pick("ventes.csv", SALES);
  await user.see(/"jour" could be day first/);
  await user.press("Import options", page.locator("main"));
  await dialog.getByRole("cell", { name: "2024-02-01" }).waitFor();
  assert.equal(await dialog.getByLabel("Lines to skip").inputValue(), "2");
  assert.match(
    await dialog.locator("pre").innerText(),
    /spark\.read\.csv\("ventes\.csv", sep=";".*offset\(2\)/s,
  );

  await user.choose("Dates", "month/day", dialog);
  await dialog.getByRole("cell", { name: "2024-01-02" }).waitFor();
  await user.choose("prix", "int", dialog);
  await dialog.getByText(/not of type int.*line 4/).waitFor();
  await user.choose("prix", "decimal(18,2)", dialog);
  await dialog.getByRole("cell", { name: "1.50" }).waitFor();
  assert.match(await dialog.locator("pre").innerText(), /DECIMAL\(18,2\).*M\/d\/yyyy/s);
  await user.press("Apply", dialog);
  await dialog.waitFor({ state: "detached" });
  await user.see("2024-01-02");

  const download = (format) =>
    saved(async () => {
      await user.press("Download", page.locator("main"));
      await user.press(format, page.locator(".menu-list"));
    });
  const text = async (format) => (await download(format)).bytes.toString();
  assert.equal(await text("CSV"), "ville,prix,jour\nNîmes,1.50,2024-01-02\nPau,2.00,2024-03-04\n");
  assert.match(await text("CSV for French Excel (;)"), /^\ufeffville;prix;jour\r\nNîmes;1,50;/);
  assert.deepEqual(JSON.parse(await text("JSON"))[1], { ville: "Pau", prix: 2, jour: "2024-03-04" });
  assert.match(await text("Parquet"), /^PAR1/);
  const arrow = await download("Arrow");
  await pick(arrow.name, arrow.bytes);
  await user.see("ventes.arrow · Arrow");

  await act("ventes.csv", "Import as a table…");
  await user.choose("Format", "lines of text", dialog);
  await dialog.getByRole("cell", { name: "Ventes 2024" }).waitFor();
  await user.type("Table name", "ventes", dialog);
  await user.press("Import", dialog);
  await dialog.getByText("already in use").waitFor();
  await user.type("Table name", "raw", dialog);
  await user.press("Import", dialog);
  await entry("raw").waitFor();
  await user.see("5 rows · 1 column");
  await user.leave();
});

test("folders are picked and dropped, and their files previewed, renamed and deleted", async (context) => {
  const { user, page, panel, dialog, entry, act, saved } = await visitFiles();
  const folder = path.join(scratchFolder(context), "rain");
  for (const year of [2023, 2024]) {
    fs.mkdirSync(path.join(folder, `year=${year}`), { recursive: true });
    fs.writeFileSync(path.join(folder, `year=${year}`, "a.csv"), `city,mm\n<i>Pau</i>,${year - 1000}\n`);
  }
  await panel.locator("input[webkitdirectory]").setInputFiles(folder);
  await user.see("2 rows · 3 columns");
  const browser = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    await browser.send("Input.dispatchDragEvent", { type, x: 120, y: 600, data });
  }
  await user.press("Keep both", dialog);
  await user.see("rain_2 · CSV");

  await act("rain", "Rename…");
  await dialog.getByLabel("New name").fill("rain_2");
  await page.keyboard.press("Enter");
  await dialog.getByText("Another file is named").waitFor();
  await dialog.getByLabel("New name").fill("pluie");
  await page.keyboard.press("Enter");
  await user.see("pluie · CSV");
  await entry("pluie").click();
  await entry("year=2024").click();
  await entry("a.csv").click();
  const content = "city,mm\n<i>Pau</i>,1024";
  assert.equal(await dialog.locator("pre").innerText(), content);
  assert.equal((await saved(() => user.press("Download", dialog))).bytes.toString(), `${content}\n`);
  await page.keyboard.press("Escape");

  await act("year=2024", "Delete…");
  assert.match(await dialog.innerText(), /will lose its rows\s+rain\n/);
  await user.press("Delete", dialog);
  await user.see("1 row · 3 columns");
  await act("pluie", "Delete…");
  assert.match(await dialog.innerText(), /removed too\s+rain\n/);
  await user.press("Cancel", dialog);
  await act("pluie", "Delete…");
  await user.press("Delete", dialog);
  await entry("rain").waitFor({ state: "detached" });
  await entry("pluie").waitFor({ state: "detached" });
  assert.deepEqual(await panel.locator(".panel-row .label").allInnerTexts(), ["rain_2", "rain_2"]);
  await user.leave();
});

test("an address is fetched on request, and each failure has its reason", async (context) => {
  const asked = [];
  const server = http.createServer(({ url, headers }, response) => {
    asked.push([url, headers.referer]);
    const open = url === "/private.csv" ? {} : { "Access-Control-Allow-Origin": "*" };
    response
      .writeHead(url === "/gone.csv" ? 404 : 200, open)
      .end(url === "/page" ? "<!DOCTYPE html>" : "a,b\n1,2\n");
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  context.after(() => server.close());
  const site = `http://127.0.0.1:${server.address().port}`;

  const { user, page, panel, dialog, entry } = await visitFiles();
  await user.press("From a URL", panel);
  await dialog.getByRole("textbox").fill(`${site}/typed.csv`);
  const fetched = async (address) => {
    await dialog.getByRole("textbox").fill(address);
    await user.press("Import", dialog);
  };
  const refused = async (address, reason) => {
    await fetched(address);
    await dialog.getByRole("alert").getByText(reason).waitFor();
  };
  await refused("data.csv", "starts with https://");
  await refused(`${site}/private.csv`, "CORS");
  await refused(`${site}/gone.csv`, "HTTP 404");
  await refused(`${site}/page`, "a web page");
  await page.context().setOffline(true);
  await refused(`${site}/later.csv`, "You are offline");
  await page.context().setOffline(false);
  await fetched(`${site}/open%20data.csv?v=2`);
  await entry("open_data").waitFor();
  await user.see("1 row · 2 columns");
  const paths = ["/private.csv", "/gone.csv", "/page", "/open%20data.csv?v=2"];
  assert.deepEqual(
    asked,
    paths.map((url) => [url, undefined]),
  );
  await user.leave();
});

test("a large file stays outside the engine, and is read from there by executors", async (context) => {
  const file = path.join(scratchFolder(context), "log.csv");
  fs.writeFileSync(file, `n,text\n${`2,"${"long, ".repeat(60)}"\n`.repeat(100_000)}0.5,end\n`);
  const { page, call, close } = await openLab();
  await page.setContent("<input type=file>");
  await page.setInputFiles("input", file);
  await page.evaluate(() => lab.writeFile("log.csv", document.querySelector("input").files[0]));
  await call("importFile", "log.csv", { table: "kept" });
  await call("sql", "SET etincelle.import.maxBytes=0");
  await call("importFile", "log.csv", { table: "parsed" });
  const total = async (from) => (await call("sql", `SELECT sum(n) FROM ${from}`)).rows;
  assert.deepEqual([await total("kept"), await total("parsed")], [[[200_000.5]], [[200_000.5]]]);
  assert.deepEqual(await total("(SELECT 1 n FROM text.`log.csv`)"), [[100_002]]);

  fs.writeFileSync(file, "changed");
  await assert.rejects(total("parsed"), /changed, moved or removed/);
  assert.deepEqual(await total("kept"), [[200_000.5]]);
  await close();
});
