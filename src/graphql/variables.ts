import {
  coerceInputValue,
  GraphQLError,
  type GraphQLSchema,
  isInputType,
  isNonNullType,
  type OperationDefinitionNode,
  typeFromAST,
  valueFromAST,
} from 'graphql';
import type { Variables } from './cost.ts';
import { InvalidOperation, withoutValue } from './errors.ts';

const MAX_ERRORS = 50;

/** Like graphql-js's own coercion, but its messages never quote a value, and compiled operations get them too. */
export function variableCoercer(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
): (sent: Variables) => Variables {
  const declared = (operation.variableDefinitions ?? []).flatMap((node) => {
    const type = typeFromAST(schema, node.type);
    return isInputType(type)
      ? [{ name: node.variable.name.value, type, node, isText: /^(ID|String)!?$/.test(String(type)) }]
      : [];
  });

  return (sent) => {
    const values: Variables = Object.create(null);
    const errors: GraphQLError[] = [];
    for (const { name, type, node, isText } of declared) {
      // The commonest kind, which the general way spends microseconds on.
      if (isText && Object.hasOwn(sent, name) && typeof sent[name] === 'string') {
        values[name] = sent[name];
        continue;
      }
      const reject = (path: readonly (string | number)[], cause: string): void => {
        const message = `Variable "$${[name, ...path].join('.')}" is invalid: ${withoutValue(cause)}`;
        errors.push(new GraphQLError(message, { nodes: node, extensions: { code: 'BAD_USER_INPUT' } }));
        if (errors.length === MAX_ERRORS) throw new InvalidOperation(errors);
      };
      if (Object.hasOwn(sent, name) && sent[name] !== undefined) {
        values[name] = coerceInputValue(sent[name], type, (path, _value, error) => reject(path, error.message));
      } else if (node.defaultValue) values[name] = valueFromAST(node.defaultValue, type);
      else if (isNonNullType(type)) reject([], `A value of type "${type}" is required.`);
    }
    if (errors.length > 0) throw new InvalidOperation(errors);
    return values;
  };
}
