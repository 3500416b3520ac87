import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';

/** Every documented operation, as `{ method, template, ...operation }`. */
export function operationsOf(document) {
  return Object.entries(document.paths).flatMap(([template, item]) =>
    Object.entries(item).map(([method, operation]) => ({ method: method.toUpperCase(), template, ...operation })),
  );
}

/** The operation as its `expand` parameter describes it. */
export function expandedOf(operation) {
  const { description } = operation.parameters.find(({ name }) => name === 'expand');
  const record = { $ref: `#/components/schemas/${/Expanded\w+/.exec(description)}` };
  const schema = description.includes('a list of') ? { type: 'array', items: record } : record;
  const content = { 'application/json': { schema }, '*/*': {} };
  return { ...operation, responses: { default: { content } } };
}

/** Checks responses against an OpenAPI document. A key that it does not list is a failure too. */
export function responseChecker(document) {
  const closed = Object.entries(document.components.schemas).map(([name, schema]) => [
    name,
    { ...schema, additionalProperties: false },
  ]);
  const components = { schemas: Object.fromEntries(closed) };
  const ajv = addFormats(new Ajv2020({ strict: false }));
  const validators = new Map();
  return (operation, reply) => {
    const label = `${operation.method} ${operation.template} ${reply.status} ${reply.text.slice(0, 200)}`;
    const documented = operation.responses[reply.status] ?? operation.responses.default;
    expect(documented, label).toBeDefined();
    if (!documented.content) return expect(reply.text, label).toBe('');
    const type = reply.headers['content-type'].split(';')[0];
    const { schema } = documented.content[type] ?? documented.content['*/*'];
    if (type !== 'application/json') return;
    const key = JSON.stringify(schema);
    if (!validators.has(key)) validators.set(key, ajv.compile({ ...schema, components }));
    validators.get(key)(JSON.parse(reply.text.replace(/^while\(1\);/, '')));
    expect(validators.get(key).errors, label).toBeNull();
  };
}
