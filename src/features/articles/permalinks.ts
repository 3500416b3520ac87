import type { Client } from '../../db/models.ts';
import type { UserError } from '../../graphql/user-errors.ts';
import { inputError } from '../../graphql/user-errors.ts';
import { permalink as permalinkRule } from './rules.ts';

const MAX_SLUG = 180;
const NUMBERED_TRIES = 20;

/** The title's letters and digits, in any script, joined by hyphens. */
function slugOf(title: string): string {
  const words = title
    .normalize('NFKC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? ['article'];
  return [...words.join('-')].slice(0, MAX_SLUG).join('').replace(/-$/, '');
}

/** A permalink that no article has or had: the slug, or else the slug and a number. `claim` may turn one down. */
export async function freePermalink(tx: Client, title: string, claim = (_: string): boolean => true): Promise<string> {
  const slug = slugOf(title);
  const numbered = Array.from({ length: NUMBERED_TRIES }, (_, index) => (index === 0 ? slug : `${slug}-${index + 1}`));
  for (let candidates = numbered; ; candidates = [`${slug}-${crypto.randomUUID().slice(0, 8)}`]) {
    const among = { where: { permalink: { in: candidates } }, select: { permalink: true } };
    const taken = [...(await tx.article.findMany(among)), ...(await tx.redirect.findMany(among))];
    const free = candidates.find(
      (candidate) => !taken.some(({ permalink }) => permalink === candidate) && claim(candidate),
    );
    if (free) return free;
  }
}

export async function permalinkError(tx: Client, sent: unknown, ownId?: number): Promise<UserError | undefined> {
  const permalink = permalinkRule.safeParse(sent).data;
  const holder = permalink && (await tx.article.findUnique({ where: { permalink }, select: { id: true } }));
  return holder && holder.id !== ownId ? inputError('permalink', 'belongs to another article', 'TAKEN') : undefined;
}

/** A permalink that an article takes no longer leads elsewhere, and the one that it gives up leads to it. */
export async function movePermalink(
  tx: Client,
  articleId: number,
  from: string | undefined,
  to: string,
): Promise<void> {
  if (from === to) return;
  await tx.redirect.deleteMany({ where: { permalink: { in: from === undefined ? [to] : [from, to] } } });
  if (from !== undefined) await tx.redirect.create({ data: { permalink: from, articleId } });
}
