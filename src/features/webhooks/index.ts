import './mutations.ts';
import './queries.ts';
import type { Subject } from '../../records/changes/log.ts';
import type { Feature } from '../../records/feature.ts';
import { delivery, disabledNotice } from './delivery.ts';

declare module '../../graphql/environment.ts' {
  interface Services {
    /** The subjects that may be sent, and whether they may go to private addresses. */
    webhooks: { subjects: Subject[]; allowsPrivate: boolean };
  }
}

export const webhooks: Feature = {
  tasks: [delivery, disabledNotice],
};
