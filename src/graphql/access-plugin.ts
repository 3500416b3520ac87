import SchemaBuilder, {
  BasePlugin,
  type FieldNullability,
  type InputFieldMap,
  type InputShapeFromFields,
  type PothosOutputFieldConfig,
  type SchemaTypes,
  type TypeParam,
} from '@pothos/core';
import type { GraphQLFieldResolver } from 'graphql';
import { isAtomic } from './atomic.ts';
import type { Context } from './context.ts';
import { badInput } from './errors.ts';
import { type Access, requireAccess, type Viewer } from './viewer.ts';

type Call = { args: object; field: string[] };

interface Inclusion<Args> {
  mutation: string;
  /** Its arguments for each call, and the place among these that a refusal names. */
  calls(args: Args, context: Context): Call[] | Promise<Call[]>;
}

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      access: AccessPlugin<Types>;
    }

    export interface ObjectTypeOptions<Types extends SchemaTypes = SchemaTypes, Shape = unknown> {
      /** Makes each field without an `access` of its own null, unless this holds. */
      privateTo?: (viewer: Viewer, row: Shape) => boolean;
    }

    export interface FieldOptions<
      Types extends SchemaTypes = SchemaTypes,
      ParentShape = unknown,
      Type extends TypeParam<Types> = TypeParam<Types>,
      Nullable extends FieldNullability<Type> = FieldNullability<Type>,
      Args extends InputFieldMap = InputFieldMap,
      ResolveShape = unknown,
      ResolveReturnShape = unknown,
    > {
      /** The least role that may use the field. A root field without one is closed to all. */
      access?: Access;
      /** Whether this mutation only repeats one that is saved, so that no rule may refuse it. */
      isRetry?: (args: InputShapeFromFields<Args>, context: Context) => Promise<boolean>;
      /** Another mutation whose work this one does too, so that its rules hold here. */
      includes?: Inclusion<InputShapeFromFields<Args>>;
      /** It is a way to get a token, so it runs as a visitor if the request still carries a stale one. */
      signsIn?: boolean;
      /** Repeating this mutation does no harm, so an error need not say that it was saved. */
      repeatable?: boolean;
      /** This mutation is one `db.write` and nothing else, so it may be part of an `@atomic` operation. */
      atomic?: boolean;
    }
  }
}

declare module 'graphql' {
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    access?: Access;
    signsIn?: boolean;
    atomic?: boolean;
    includes?: Inclusion<_TArgs>;
    isRetry?(args: _TArgs, context: Context): Promise<boolean>;
  }
}

// A plugin is generic over the context, and this one serves Gimlet's builder alone.
type Resolver<Value = object> = GraphQLFieldResolver<unknown, Value, object>;

export class AccessPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override onOutputFieldConfig(field: PothosOutputFieldConfig<Types>): PothosOutputFieldConfig<Types> {
    const { access, signsIn, atomic, isRetry, includes } = field.pothosOptions;
    return { ...field, extensions: { ...field.extensions, access, signsIn, atomic, isRetry, includes } };
  }

  override wrapResolve(resolve: Resolver, field: PothosOutputFieldConfig<Types>): Resolver {
    const { access, repeatable } = field.pothosOptions;
    const type = this.buildCache.getTypeConfig(field.parentType);
    if (type.kind === 'Mutation' && !repeatable) return guarded(notingSaved(resolve), access);
    if (access || type.kind === 'Query' || type.kind === 'Mutation') return guarded(resolve, access);
    const privateTo = type.kind === 'Object' && type.pothosOptions.privateTo;
    if (!privateTo) return resolve;
    return (row, args, context, info) =>
      privateTo((context as Context).viewer, row) ? resolve(row, args, context, info) : null;
  }

  override wrapSubscribe(subscribe: Resolver | undefined, field: PothosOutputFieldConfig<Types>): Resolver | undefined {
    return subscribe && guarded(subscribe, field.pothosOptions.access);
  }
}

export function guarded<Value extends object>(resolve: Resolver<Value>, access: Access | undefined): Resolver<Value> {
  return (parent, args, context, info) => {
    requireAccess((context as Context).viewer, access);
    (context as Context).deadline.check();
    return resolve(parent, args, context, info);
  };
}

export function notingSaved<Value extends object>(resolve: Resolver<Value>): Resolver<Value> {
  return async (parent, args, context, info) => {
    // A plugin's executor knows nothing of the directive.
    if (isAtomic(info.operation) && !(context as Context).isAtomic)
      throw badInput("@atomic needs the server's own executor, so nothing was saved.");
    const payload = await resolve(parent, args, context, info);
    if (!Object(payload).userErrors?.length) (context as Context).saved.push(String(info.path.key));
    return payload;
  };
}

SchemaBuilder.registerPlugin('access', AccessPlugin);
