import type { GraphiQLOptions } from 'graphql-yoga';
import { EXAMPLES } from './examples.ts';

export const GRAPHIQL: GraphiQLOptions = { title: 'Gimlet', defaultTabs: EXAMPLES, credentials: 'omit' };

/** A press on one of GraphiQL's tabs starts a drag that moves the tab away, so the click misses it. */
const KEEP_TABS_STILL = '<style>.graphiql-tab { transform: none !important }</style>';

/** This page has every script inline, so it needs no network. */
export async function renderGraphiQL(options?: GraphiQLOptions): Promise<string> {
  const page = (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options);
  return page.replace('<div id="root">', `${KEEP_TABS_STILL}$&`);
}
