// The lab on a plain host, with no network, and through an update.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { writeServiceWorker } from "../../www/build/offline.mjs";
import { openContext, site } from "./harness.mjs";
import { host } from "./storage/host.mjs";
import { openTab } from "./user.mjs";

const ready = (user) => user.page.getByRole("button", { name: "Ready to work offline" }).waitFor();
const fetched = (user, address) => user.page.evaluate(async (url) => (await fetch(url)).text(), address);

const lesson = (words) =>
  JSON.stringify({
    nbformat: 4,
    nbformat_minor: 5,
    metadata: {},
    cells: [
      { cell_type: "markdown", metadata: {}, source: `# Week one\n\n${words}` },
      { cell_type: "code", metadata: {}, outputs: [], source: 'print(open("données 1.csv").read().upper())' },
    ],
  });

test("a plain server gives several executors, and with it stopped a lesson still runs", async (t) => {
  const server = await host(t, "class/spark");
  const [context, url] = [await openContext(), `${server.origin}/class/spark/`];
  const requests = [];
  context.on("request", (request) => requests.push(request));
  const user = await openTab(context, url);
  const { page } = user;
  await page.getByText(/Ready · [2-8] executors/).waitFor();
  assert.equal(requests.filter((request) => request.isNavigationRequest()).length, 2);
  await ready(user);
  const files = server.served.filter((address) => /\.(wasm|gz|zip|m?js|css)$/.test(address));
  assert.ok(files.some((address) => address.includes("/python/")));
  assert.deepEqual(
    files.filter((address, index) => files.indexOf(address) !== index),
    [],
  );

  // A teacher adds a course while the lab is cached, and then changes the lesson under a learner's edit.
  server.write("class/spark/courses/stats/week1.ipynb", lesson("First edition."));
  server.write("class/spark/courses/stats/données 1.csv", "from the teacher");
  await user.press("Lessons");
  await page.getByRole("dialog").getByRole("button", { name: "Week one" }).click();
  await user.see("First edition.");
  await page.waitForURL(`${url}?lesson=stats/week1`);
  await user.add("Python");
  await user.write("my_answer = 42");
  await page.getByRole("button", { name: "Saved", exact: true }).waitFor();
  server.write("class/spark/courses/stats/week1.ipynb", lesson("Second edition."));
  await page.reload();
  await user.see("my_answer");
  await user.press("Open the new version");
  await user.see("Second edition.");
  await page.getByRole("complementary").getByRole("button", { name: "Week one", exact: true }).waitFor();
  await ready(user);

  await server.stop();
  await page.reload();
  await page.getByText(/Ready · [2-8] executors/).waitFor();
  await user.press("Run all");
  await user.see("FROM THE TEACHER");
  await page.goto(`${url}?lesson=spark/01-dataframes`);
  await user.press("Run all");
  await user.see(/\+-+\+/);
  await user.idle();
  assert.deepEqual(await page.getByRole("alert").allInnerTexts(), []);
  await ready(user);

  const notices = await fetched(user, "licences.html");
  for (const part of [
    "arrow-array",
    "leptos",
    "@codemirror/view",
    "PYTHON SOFTWARE FOUNDATION",
    "Gapminder",
  ]) {
    assert.ok(notices.includes(part), part);
  }
  const addresses = requests.map((request) => request.url().replace(/^blob:/, ""));
  assert.deepEqual(
    addresses.filter((address) => !address.startsWith(server.origin) && !address.startsWith("data:")),
    [],
  );
  await user.leave();
});

test("an update comes whole and waits for every tab, and labs of one origin stay apart", async (t) => {
  const server = await host(t, "lab", "lab/other");
  const [context, url] = [await openContext(), `${server.origin}/lab/`];
  const publish = async (place, late, damage) => {
    fs.renameSync(path.join(server.root, "lab/other"), path.join(server.root, "aside"));
    const folder = place === "lab" ? "lab" : "aside";
    server.write(`${folder}/python/late.txt`, late);
    await writeServiceWorker(path.join(server.root, folder));
    server.touch(`${folder}/service-worker.js`);
    if (damage) server.write(`${folder}/python/late.txt`, damage);
    fs.renameSync(path.join(server.root, "aside"), path.join(server.root, "lab/other"));
  };
  await publish("lab", "one");
  await publish("other", "other", "edited by the host");

  // The worker of a lab that had no offline use.
  server.write("lab/isolate.js", "onfetch = (event) => event.respondWith(fetch(event.request));");
  const earlier = await context.newPage();
  await earlier.goto(`${url}licences.html`);
  await earlier.evaluate(() =>
    navigator.serviceWorker
      .register("isolate.js")
      .then(() => navigator.serviceWorker.ready)
      .then(() => {}),
  );
  const user = await openTab(context, url);
  await ready(user);
  await user.sql("SELECT 'before the update'");

  const other = await openTab(context, `${url}other/`);
  await other.see("Drop your files here");
  await other.press("Needs the network");
  await other.page.getByText("The host has changed or lost python/late.txt").waitFor();

  const update = () =>
    user.page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.getRegistration()).update();
      while (installing.state === "installing") await new Promise((go) => setTimeout(go, 50));
      return installing.state;
    });
  await publish("lab", "two", "half uploaded");
  assert.equal(await update(), "redundant");
  await publish("lab", "two");
  server.served.length = 0;
  assert.equal(await update(), "installed");
  assert.deepEqual(
    server.served.filter((address) => !/late\.txt|service-worker/.test(address)),
    [],
  );
  const second = await openTab(context, url);
  await user.press("Update now");
  await user.see("Close the lab’s other tabs first.");
  for (const tab of [user, second]) assert.equal(await fetched(tab, "python/late.txt"), "one");
  await second.leave();
  await Promise.all([user.page.waitForEvent("load"), user.press("Update now")]);
  await user.see("before the update");
  await server.stop();
  assert.equal(await fetched(user, "python/late.txt"), "two");
  assert.match(await fetched(other, "lab.js"), /function start/);
  await user.leave();
  await other.leave();
});

test("over plain HTTP the lab works on one thread and saves, and from a file it says what to do", async () => {
  const context = await openContext();
  const url = "http://classroom.test/";
  await context.route("**/*", (route) => {
    if (!route.request().url().startsWith(url)) return route.fallback();
    const file = path.join(site, new URL(route.request().url()).pathname.replace(/^\/$/, "index.html"));
    const found = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    return route.fulfill(found ? { path: file } : { status: 404 });
  });
  const user = await openTab(context, `${url}?lesson=spark/01-dataframes&lang=fr`);
  await user.page.getByText("un seul thread").waitFor();
  await user.press("English");
  await user.open("marks.csv", "mark\n12\n");
  await user.page.getByRole("button", { name: "Saved", exact: true }).waitFor();
  await user.page.reload();
  assert.deepEqual(await user.rows(await user.sql("SELECT * FROM marks")), [["12"]]);
  await user.press("Needs the network");
  await user.page.getByText("only over HTTPS or on localhost").waitFor();
  await user.leave();

  const page = await context.newPage();
  await page.goto(pathToFileURL(path.join(site, "index.html")).href);
  await page.getByText("cannot start from a file").waitFor();
});
