// The help's topics, which are fetched on first need, and the search through them.

/**
 * See www/build/api.py. A function that only SQL has is in no module.
 * @typedef {{ module: string | null, owner: string, name: string, parameters: string | null, text: string }} Topic
 */

/** The texts are in English. These are the words that a French reader is likely to look for. */
const FROM_FRENCH = new Map(
  `ajouter:add aleatoire:random annee:year arbre:tree arrondi:round arrondir:round chaine:text cle:key
  colonne:column colonnes:columns compter:count decouper:split doublon:distinct doublons:distinct ecart:deviation
  echantillon:sample ecrire:write enregistrer:save fenetre:window fichier:file filtrer:filter foret:forest
  grouper:group heure:hour joindre:join jointure:join jour:day ligne:row lignes:rows lire:read longueur:length
  majuscule:upper majuscules:upper manquant:missing manquantes:missing mediane:median minuscule:lower
  minuscules:lower modele:model mois:month mot:word mots:words moyenne:mean rang:rank regrouper:group
  remplacer:replace renommer:rename semaine:week somme:sum supprimer:drop tableau:array texte:text tri:sort
  trier:sort valeur:value valeurs:values vecteur:vector`
    .split(/\s+/)
    .map((pair) => /** @type {[string, string]} */ (pair.split(":"))),
);

/** @type {Promise<Topic[]> | undefined} */
let loading;

export function loadTopics() {
  loading ??= fetch(new URL("../python/help.json", import.meta.url))
    .then((response) =>
      response.ok ? response.json() : Promise.reject(new Error(`HTTP ${response.status}`)),
    )
    .catch((error) => {
      loading = undefined;
      throw error;
    });
  return loading;
}

/** @param {Topic} topic */
export const titleOf = ({ owner, name }) => (owner ? `${owner}.${name}` : name);

/** The call as SQL writes it, if SQL has this function. @param {Topic} topic */
export const sqlCallOf = ({ text }) => text.match(/^SQL: (.*)/m)?.[1];

/** @param {string} name */
export async function sqlTopic(name) {
  return (await loadTopics()).find((topic) => topic.name === name.toLowerCase() && sqlCallOf(topic));
}

/** The part of the reference that lists a topic. crates/page/ui names each. @param {Topic} topic */
function partOf({ module, owner, name }) {
  const subject = owner || name;
  if (!module || module === "pyspark.sql.functions") return "functions";
  if (module.startsWith("pyspark.ml")) return module.split(".")[1];
  if (module === "pyspark") return "rdd";
  if (module === "pyspark.sql.types") return "types";
  if (/^DataFrame(Reader|Writer)/.test(subject)) return "files";
  if (/^(Column|Window)/.test(subject)) return "column";
  return /^(SparkSession|Catalog)/.test(subject) ? "session" : "dataframe";
}

/** Between equals, the parts that courses use most come first. */
const PARTS = ["dataframe", "functions", "column", "files", "rdd", "session", "types", "ml", "mllib"];

/** Lower is better, and infinite is no match. @param {Topic} topic @param {string} word */
function distance(topic, word) {
  const [name, title] = [topic.name, titleOf(topic)].map((text) => text.toLowerCase());
  const prose = topic.text.split(/^(?:>>>|sql>) /m)[0].toLowerCase();
  const tests = [
    name === word || title === word,
    name.startsWith(word) || topic.owner.toLowerCase() === word,
    name.includes(word),
    title.includes(word),
    prose.split(/\W+/).some((one) => one.startsWith(word)),
  ];
  return tests.includes(true) ? tests.indexOf(true) : Number.POSITIVE_INFINITY;
}

/**
 * The topics that have every word of a query, best first. An empty part is all of them.
 * @param {Topic[]} topics @param {string} query @param {string} part
 */
export function search(topics, query, part) {
  const plain = query.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
  // People type a call as they would write it: `F.col(` or `df.show()`.
  const words = plain.replace(/\b(f|df)\./g, "").match(/\w+/g) ?? [];
  if (words.length === 0 && plain.trim()) return [];
  const best = (/** @type {Topic} */ topic, /** @type {string} */ word) =>
    Math.min(distance(topic, word), distance(topic, FROM_FRENCH.get(word) ?? word));
  // Every model has a `save`: the same text is listed once.
  const seen = new Set();
  return topics
    .map((topic, number) => ({ topic, number, part: partOf(topic) }))
    .filter((found) => !part || found.part === part)
    .map((found) => ({ ...found, score: words.reduce((sum, word) => sum + best(found.topic, word), 0) }))
    .filter(({ score }) => Number.isFinite(score))
    .sort((a, b) => a.score - b.score || PARTS.indexOf(a.part) - PARTS.indexOf(b.part))
    .filter(({ topic }) => !topic.owner || seen.size < seen.add(topic.name + topic.text).size)
    .map(({ topic, number }) => ({
      number,
      title: titleOf(topic),
      module: topic.module ?? "SQL",
      sentence: topic.text.split("\n\n")[0],
    }));
}
