/** Seeded choices, so that a failure comes back on the next run. */
export function seededDice(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * bound);
  };
  // The first values of a small seed are all near 0.
  for (let turn = 0; turn < 3; turn++) below(1);
  return { below, pick: (choices) => choices[below(choices.length)], chance: (share) => below(1000) < share * 1000 };
}
