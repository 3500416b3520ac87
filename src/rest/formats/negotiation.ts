import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { badInput } from '../../graphql/errors.ts';
import type { Exchange } from '../../http/exchange.ts';
import { JSON_TYPE } from '../../http/exchange.ts';
import type { Format } from './format.ts';
import { HTML_UNSAFE, json, jsonFormat } from './json.ts';
import { protobuf } from './protobuf.ts';
import { xml } from './xml.ts';
import { yaml } from './yaml.ts';

/** Every format, by its name in `?format=`. */
export const FORMATS = new Map<string, Format>([
  ['json', json],
  ['xml', xml],
  ['yaml', yaml],
  ['protobuf', protobuf],
  ['ascii', jsonFormat('application/json', /[<>&\u007F-\uFFFF]/g)],
  ['pure', jsonFormat(JSON_TYPE, /[\u2028\u2029]/g)],
  ['secure', jsonFormat(JSON_TYPE, HTML_UNSAFE, (text) => (text.startsWith('[') ? `while(1);${text}` : text))],
]);

/** In the order that wins a tie. */
const MEDIA_TYPES: Record<string, Format> = {
  'application/json': json,
  'application/xml': xml,
  'text/xml': xml,
  'application/yaml': yaml,
  'application/x-yaml': yaml,
  'text/yaml': yaml,
  'application/x-protobuf': protobuf,
  'application/protobuf': protobuf,
};
const HTML = 'text/html';

export interface Choice {
  format: Format;
  /** Whether a route that has a page should send that instead. */
  prefersPage: boolean;
  /** Any site can load a script, so the caller must count as a visitor. */
  isScript?: boolean;
}

const choices = new LRUCache<string, Choice>({ max: 100 });

function accepted(accept: string): Choice {
  // Parameters other than q would keep a type from matching.
  const negotiator = new Negotiator({ headers: { accept: accept.replace(/;\s*(?!\s*q=)[^;,]*/gi, '') } });
  const best = negotiator.mediaType([HTML, ...Object.keys(MEDIA_TYPES)]) ?? HTML;
  // A browser asks for HTML first and XML second, and is better served with JSON.
  return { format: MEDIA_TYPES[best] ?? json, prefersPage: best === HTML };
}

function jsonp(callback: string): Choice {
  if (callback.length > 128 || !/^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$/.test(callback)) {
    throw badInput('callback must be a dotted identifier, such as app.receive.');
  }
  const format = jsonFormat('application/javascript; charset=utf-8', HTML_UNSAFE, (text) => `${callback}(${text});`);
  return { format, prefersPage: false, isScript: true };
}

/** `preferred` wins over Accept, but not over the query string. */
export function negotiate(exchange: Exchange, preferred?: Format): Choice {
  if (exchange.search) {
    const [callback, name] = [exchange.query.text('callback'), exchange.query.text('format')];
    if (callback && exchange.isRead) return jsonp(callback);
    const format = name && FORMATS.get(name.toLowerCase());
    if (format) return { format, prefersPage: false };
    if (name) throw badInput(`format must be one of: ${[...FORMATS.keys()].join(', ')}.`);
  }
  if (preferred) return { format: preferred, prefersPage: false };
  const accept = exchange.header('accept') || '*/*';
  let choice = choices.get(accept);
  if (!choice) {
    choice = accepted(accept);
    choices.set(accept, choice);
  }
  return choice;
}
