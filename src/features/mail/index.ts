import type { Feature } from '../../records/feature.ts';
import type { Mailer } from './mailer.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    mailer: Mailer;
  }
}

/** Each letter is a task of the feature that sends it. */
export const mail: Feature = {};
