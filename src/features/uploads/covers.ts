import type { FieldMap } from '@pothos/core';
import type { Client } from '../../db/models.ts';
import type { BuilderTypes } from '../../graphql/builder.ts';
import { inputError, type UserError } from '../../graphql/user-errors.ts';
import type { ImportRun } from '../../records/transfer-spec.ts';
import { boundedText } from '../../records/validation.ts';
import { isScalable, keptWidth, WIDTHS } from './scaling.ts';
import { STORED_NAME } from './types.ts';

export const ABOUT_COVER = "An uploaded picture's `url`, or a picture's URL elsewhere.";
export const ABOUT_WIDTH = `Scales an uploaded picture down to the next of ${WIDTHS.join(', ')} pixels. Any other URL stays as it is.`;

/** The upload that a URL names, under any prefix and at any width. Without an origin, it is on this server. */
function uploadIn(url: string | null | undefined): { base: string; name: string; isOwn: boolean } | undefined {
  const [, base = '', origin, name] =
    /^((https?:\/\/[^/?#]+)?(?:\/[^/?#]+)*)\/static\/([^/?#]+)(?:\?width=\d+)?$/.exec(url ?? '') ?? [];
  // Other sites and folders have a /static too.
  return name && (base === '' || STORED_NAME.test(name)) ? { base, name, isOwn: !origin } : undefined;
}

const ownUploadIn = (url: string | null | undefined): string | undefined => {
  const upload = uploadIn(url);
  return upload?.isOwn ? upload.name : undefined;
};

/** A page may put it in a link, where another scheme could run a script. */
function isWebUrl(url: string): boolean {
  const base = 'http://shop';
  return URL.canParse(url, base) && /^https?:$/.test(new URL(url, base).protocol);
}

/** An upload is stored without the prefix, which may change. */
export const coverRule = boundedText(2000)
  .trim()
  .refine(isWebUrl, 'must be an http or https URL, or a path')
  .nullable()
  .transform((url) => (ownUploadIn(url) ? `/static/${ownUploadIn(url)}` : url || null));

/** What is wrong with a cover that names an upload. The record's present one always passes. */
export async function coverError(
  client: Client,
  sent: unknown,
  present?: string | null,
): Promise<UserError | undefined> {
  const cover = coverRule.safeParse(sent).data;
  const restId = cover === present ? undefined : ownUploadIn(cover);
  if (!restId) return undefined;
  const file = await client.upload.findUnique({ where: { restId } });
  if (!file) return inputError('cover', 'is no uploaded file', 'NOT_FOUND');
  return file.type.startsWith('image/') ? undefined : inputError('cover', `must be a picture, not ${file.type}`);
}

/** An export holds no files, so one that is missing is only noted. */
export async function importedCoverError(
  { client, note }: ImportRun,
  sent: unknown,
  present?: string | null,
): Promise<UserError | undefined> {
  const error = await coverError(client, sent, present);
  if (error?.code !== 'NOT_FOUND') return error;
  note('Some covers name uploads that this shop does not have. A backup moves the files too.');
  return undefined;
}

/** Call it with the covers that a write has set. */
export async function markCovers(tx: Client, covers: (string | null | undefined)[]): Promise<void> {
  const names = covers.flatMap((cover) => /^[^?#]*\/static\/([^/?#]+)/.exec(cover ?? '')?.[1] ?? []);
  if (names.length > 0)
    await tx.upload.updateMany({ where: { restId: { in: names }, isCover: false }, data: { isCover: true } });
}

export function uploadUrl(base: string, name: string, width: number | undefined): string {
  return `${base}/static/${name}${width && isScalable(name) ? `?width=${width}` : ''}`;
}

export function coverUrl(cover: string | null, prefix: string, width?: number | null): string | null {
  const kept = width == null ? undefined : keptWidth(width);
  const upload = uploadIn(cover);
  if (!upload || (!upload.isOwn && !kept)) return cover;
  const { base, name, isOwn } = upload;
  return uploadUrl(isOwn ? prefix : base, name, kept);
}

export function coverField(t: PothosSchemaTypes.ObjectFieldBuilder<BuilderTypes, { cover: string | null }>): FieldMap {
  return {
    cover: t.string({
      description: "Its picture's URL.",
      nullable: true,
      args: {
        width: t.arg.int({
          description: ABOUT_WIDTH,
        }),
      },
      resolve: ({ cover }, { width }, { prefix }) => coverUrl(cover, prefix, width),
    }),
  };
}
