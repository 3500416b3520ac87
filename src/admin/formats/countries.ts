const NAMES = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
/** Unicode names these too, but ISO 3166-1 has no such countries. */
const OTHER_REGIONS = /AC|CP|CQ|DG|EA|EU|EZ|IC|QO|TA|UN|XA|XB|XK|ZZ/;

export const countryName = (code: string): string => NAMES.of(code) ?? code;

/** Their codes, in the order of their names. */
export function allCountries(): string[] {
  const codes = Array.from({ length: 26 * 26 }, (_, index) => String.fromCharCode(65 + index / 26, 65 + (index % 26)));
  const isCurrent = (region: string): boolean => new Intl.Locale(`en-${region}`).region === region;
  return codes
    .filter((code) => NAMES.of(code) && isCurrent(code) && !OTHER_REGIONS.test(code))
    .sort((a, b) => countryName(a).localeCompare(countryName(b)));
}
