/** The server names things for programmers. */
const REWORDINGS: [RegExp, string][] = [
  [/ \(GIMLET_\w+\)/g, ''],
  [/End its sale instead/, 'End it instead'],
  [/\bSKU\b/g, 'sale'],
  [/stay ADMIN/, 'stay “Administrator”'],
];

export const reworded = (message: string, rewordings = REWORDINGS): string =>
  rewordings.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message);
