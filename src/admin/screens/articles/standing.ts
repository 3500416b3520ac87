import type { ArticleRow } from './operations.ts';

export const STANDINGS = {
  DRAFT: { label: 'Draft', about: 'Only you and your editors see it.', verb: 'Save the draft' },
  SCHEDULED: {
    label: 'Scheduled',
    about: 'It publishes itself at a time that you choose.',
    verb: 'Schedule',
    tone: 'info',
  },
  PUBLISHED: { label: 'Published', about: 'Everybody can read it.', verb: 'Publish', tone: 'good' },
} as const;

export type Standing = keyof typeof STANDINGS;

/** To the server, a scheduled article is a draft with a time. */
export const standingOf = ({ state, publishAt }: ArticleRow): Standing =>
  state === 'DRAFT' && publishAt ? 'SCHEDULED' : state;
