export interface BucketAddress {
  name: string;
  /** The bucket's own URL, without a final slash. */
  root: string;
  /** What goes before every key: nothing, or folders that end with a slash. */
  prefix: string;
}

/** Reads `https://HOST/BUCKET/FOLDER` or `https://BUCKET.HOST`. Only Amazon's hosts show if a folder follows the second. */
export function bucketAt(text: string): BucketAddress | undefined {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) return undefined;
  if (!/^(\/[\w.~-]+)*\/?$/.test(url.pathname)) return undefined;
  const folders = url.pathname.split('/').filter(Boolean);
  const inHost = /^(.+)\.s3([.-].*)?\.amazonaws\.com(\.cn)?$/.exec(url.hostname)?.[1];
  const inPath = inHost ? undefined : folders.shift();
  const name = inHost ?? inPath ?? /^(?!s3[.-])([^.]+)(?:\.[^.]+)+\.[a-z]+$/.exec(url.hostname)?.[1];
  if (!name) return undefined;
  return {
    name,
    root: inPath ? `${url.origin}/${inPath}` : url.origin,
    prefix: folders.map((each) => `${each}/`).join(''),
  };
}
