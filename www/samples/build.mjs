// Writes the samples, and the index from which the page offers and credits them, into a folder.
import fs from "node:fs";
import path from "node:path";
import { penguinRecords, read, subjects } from "./sources.mjs";

const folder = process.argv[2];

const CC0 = ["CC0", "CC0"];
const US_GOVERNMENT = ["US government work", "domaine public (États-Unis)"];

/** The table's keys have spaces and brackets, which a first SQL query would have to quote. */
function penguins() {
  const rows = penguinRecords();
  const header = "species,island,beak_length_mm,beak_depth_mm,flipper_length_mm,body_mass_g,sex";
  // One unknown sex is written as a dot, and would make a third class.
  const line = (/** @type {object} */ row) => Object.values(row).join(",").replace(/,\.$/, ",");
  return `${[header, ...rows.map(line)].join("\n")}\n`;
}

const SAMPLES = [
  {
    file: "penguins.csv",
    content: penguins,
    title: ["Penguins", "Manchots"],
    about: [
      "Three species, measured. Classify or cluster them.",
      "Trois espèces mesurées, à classer ou à regrouper.",
    ],
    credit: "Palmer Station LTER, A. Horst",
    licence: CC0,
    url: "https://github.com/allisonhorst/penguins",
  },
  {
    file: "weather.csv",
    content: () => read("vega-datasets/data/seattle-weather.csv"),
    title: ["Seattle weather", "Météo de Seattle"],
    about: ["Four years, day by day. Dates and windows.", "Quatre ans, jour par jour. Dates et fenêtres."],
    credit: "NOAA",
    licence: US_GOVERNMENT,
    url: "https://www.ncdc.noaa.gov/cdo-web/datatools/records",
  },
  {
    file: "gapminder.json",
    content: () => read("vega-datasets/data/gapminder.json"),
    title: ["Countries", "Pays du monde"],
    about: [
      "Life expectancy and fertility. Fit a regression.",
      "Espérance de vie et fécondité, pour une régression.",
    ],
    credit: "Gapminder Foundation",
    licence: ["CC BY 4.0", "CC BY 4.0"],
    url: "https://www.gapminder.org/free-material/",
  },
  {
    file: "airports.csv",
    content: () => read("vega-datasets/data/airports.csv"),
    title: ["Airports", "Aéroports"],
    about: [
      "US airports, with their codes and positions.",
      "Les aéroports des États-Unis, avec code et position.",
    ],
    credit: "Federal Aviation Administration",
    licence: US_GOVERNMENT,
    url: "https://www.faa.gov/air_traffic/flight_info/aeronav/aero_data/NASR_Subscription/",
  },
  {
    file: "routes.csv",
    content: () => read("vega-datasets/data/flights-airport.csv"),
    title: ["Flight routes", "Liaisons aériennes"],
    about: ["Flights between airports. Join the two.", "Les vols entre aéroports, pour une jointure."],
    credit: "Bureau of Transportation Statistics",
    licence: US_GOVERNMENT,
    url: "https://www.transtats.bts.gov/",
  },
  {
    file: "mail.jsonl",
    content: subjects,
    title: ["Spam or not", "Spam ou pas"],
    about: ["Subjects of e-mails. Learn from text.", "Des objets de courriels, pour apprendre sur du texte."],
    credit: "SpamAssassin public corpus",
    licence: ["PDDL, CC0", "PDDL, CC0"],
    url: "https://spamassassin.apache.org/old/publiccorpus/",
  },
];

for (const { file, content } of SAMPLES) fs.writeFileSync(path.join(folder, file), content());
// JSON leaves out the functions.
fs.writeFileSync(path.join(folder, "index.json"), JSON.stringify(SAMPLES));
