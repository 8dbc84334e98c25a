// The other reading of a file, and downloads that come back the same, away from UTC and in both languages.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { visit } from "./user.mjs";

const PLACES = [
  {
    profile: { timezoneId: "Europe/Paris", locale: "fr-FR" },
    repeatedHour: ["2024-10-27 00:30:00Z", "2024-10-27 01:30:00Z"],
    clock: "2024-10-27 02:30:00",
    words: {
      doubt: "L’en-tête occupe 2 lignes",
      other: "Ne prendre qu’une ligne de noms",
      download: "Télécharger",
      format: "CSV pour Excel en français (;)",
      guard: /une apostrophe précède.*1 cellule/,
    },
  },
  {
    profile: { timezoneId: "America/New_York" },
    repeatedHour: ["2024-11-03 05:30:00Z", "2024-11-03 06:30:00Z"],
    clock: "2024-11-03 01:30:00",
    words: {
      doubt: "The header stands on 2 lines",
      other: "Use one line of names",
      download: "Download",
      format: "CSV",
      guard: /an apostrophe stands before.*1 cell/,
    },
  },
];

for (const { profile, repeatedHour, clock, words } of PLACES) {
  test(`in ${profile.timezoneId}, a reading is changed in one press and a download comes back`, async () => {
    const user = await visit(profile);
    const { page } = user;
    await user.open("river.csv", "depth,flow\ncm,l/s\n12,0.5\n30,1.5\n7,2.5\n");
    await user.see(words.doubt);
    assert.equal((await user.rows())[0][0], "12");
    await user.press(words.other, page.locator("main"));
    await page.getByRole("cell", { name: "l/s" }).waitFor();
    assert.equal(await page.getByText(words.doubt).count(), 0);

    const calls = `SELECT * FROM VALUES
      ('+33 6 12', TIMESTAMP '${repeatedHour[0]}', named_struct('town', 'Pau', 'n', 1)),
      ('', TIMESTAMP '${repeatedHour[1]}', NULL) AS calls(phone, moment, place)`;
    const cell = await user.sql(calls);
    await user.press(words.download, cell);
    const [saved] = await Promise.all([page.waitForEvent("download"), user.press(words.format, cell)]);
    await page.getByText(words.guard).waitFor();
    await user.open("back.csv", fs.readFileSync(await saved.path()));
    const same = await user.sql(`SELECT string(moment), place.town IS NULL FROM back WHERE phone = ''
      AND NOT EXISTS (SELECT * FROM back EXCEPT (${calls}))`);
    assert.deepEqual(await user.rows(same), [[clock, "true"]]);
    await user.leave();
  });
}
