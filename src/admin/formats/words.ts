export function counted(count: number, one: string, many = `${one.replace(/(?<![aeiou])y$/, 'ie')}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

export const copies = (count: number): string => counted(count, 'copy');

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => capitalised(/[.!?]$/.test(text) ? text : `${text}.`);

/** "listPrice" as "List price". */
export const spelledOut = (name: string): string => capitalised(name.replace(/[A-Z]/g, ' $&').toLowerCase());

export function fileSize(bytes: number): string {
  const [unit, size] = bytes < 1e6 ? ['kilobyte', Math.max(1, Math.round(bytes / 1e3))] : ['megabyte', bytes / 1e6];
  return size.toLocaleString(undefined, { style: 'unit', unit, maximumFractionDigits: 1 });
}
