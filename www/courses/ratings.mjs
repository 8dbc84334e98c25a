// Synthetic ratings of real books: each reader has a taste for each genre, and each book an appeal, all drawn
// from a seeded generator. A recommender should find the genres again.

const SHELVES = {
  adventure: [
    "Treasure Island",
    "Les Trois Mousquetaires",
    "Robinson Crusoe",
    "Michel Strogoff",
    "White Fang",
  ],
  mystery: [
    "The Moonstone",
    "A Study in Scarlet",
    "L'Aiguille creuse",
    "L'Affaire Lerouge",
    "The Sign of the Four",
  ],
  romance: ["Pride and Prejudice", "Jane Eyre", "La Princesse de Clèves", "Persuasion", "Manon Lescaut"],
  science: ["The Time Machine", "De la Terre à la Lune", "Frankenstein", "The Invisible Man", "L'Ève future"],
};
const BOOKS = Object.entries(SHELVES).flatMap(([genre, titles]) => titles.map((title) => ({ title, genre })));
const READERS = 300;
const SHARE_READ = 0.6;

export const books = () => [
  "book,title,genre",
  ...BOOKS.map(({ title, genre }, at) => [at + 1, title, genre]),
];

export function ratings() {
  // Lehmer's generator: its products are exact in a double, so every machine draws the same numbers.
  let state = 2024;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  /** @param {number} reach */
  const around = (reach) => (2 * draw() - 1) * reach;

  const appeal = BOOKS.map(() => around(0.4));
  const lines = ["reader,book,rating"];
  for (let reader = 1; reader <= READERS; reader++) {
    const taste = Object.fromEntries(Object.keys(SHELVES).map((genre) => [genre, around(2)]));
    for (const [at, { genre }] of BOOKS.entries()) {
      const rating = Math.round(3 + taste[genre] + appeal[at] + around(0.6));
      if (draw() < SHARE_READ) lines.push(`${reader},${at + 1},${Math.min(5, Math.max(1, rating))}`);
    }
  }
  return lines;
}
