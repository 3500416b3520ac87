/** The server names things for programmers. */
const REWORDINGS: [RegExp, string][] = [
  [/ \(GIMLET_\w+\)/g, ''],
  [/^(\w+ is not a cursor|nodeId must be|This id belongs to).*/, 'This address is not right. Go on from the menu'],
  [/End its sale instead/, 'End it instead'],
  [/\bSKU\b/g, 'sale'],
  [/stay ADMIN/, 'stay “Administrator”'],
];

export const reworded = (message: string, rewordings = REWORDINGS): string =>
  rewordings.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message);
