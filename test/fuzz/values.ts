/** `FUZZ_SEED=7 FUZZ_ROUNDS=50 npm run test:long -- fuzz` searches further. */
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 10);

const AWKWARD_TEXT = [
  ...[
    '',
    ' ',
    '\0',
    '\ud800',
    '%',
    '_',
    '"',
    "'; --",
    '\\',
    '\r\n',
    '😀',
    '唱片',
    '__proto__',
    '</script>',
    ']]>',
    '..',
  ],
  ...[
    '-1',
    '1e400',
    '9'.repeat(30),
    '2147483648',
    '2026-02-30T00:00:00Z',
    '0000-01-01T00:00:00+23:59',
    'x'.repeat(700),
  ],
];

const AWKWARD = [
  ...AWKWARD_TEXT,
  ...[null, true, 0, -1, 0.001, 101, 2 ** 31 - 1, -(2 ** 31), 2 ** 53, 1e308],
  ...[[], [null], [[]], {}, { id: {} }, { toString: 1 }, JSON.parse('{"__proto__": 1}')],
];

export const awkwardText = (dice) => dice.pick(AWKWARD_TEXT);

export const awkwardValue = (dice) => dice.pick(AWKWARD);

/** The text with a slice dropped, doubled or replaced. */
export function damaged(dice, text) {
  const start = dice.below(text.length);
  const end = start + dice.below(8);
  const middle = dice.pick(['', text.slice(start, end).repeat(2), dice.pick([...'{}[]()<>&$@!:"\\#*\0'])]);
  return text.slice(0, start) + middle + (dice.chance(0.1) ? '' : text.slice(end));
}
