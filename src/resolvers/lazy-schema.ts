import { BuildCache } from '@pothos/core';
import {
  GraphQLSchema,
  specifiedScalarTypes,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
} from 'graphql';
import { builder } from './core/builder.ts';
import './definitions.ts';

/**
 * The schema for one command, which touches few of its types: each is built when the executor first
 * asks for it. It cannot list its types, so it serves neither validation nor introspection.
 */
class LazySchema extends GraphQLSchema {
  readonly #built = new BuildCache(builder, {});

  constructor() {
    super({ assumeValid: true });
    for (const scalar of specifiedScalarTypes) {
      if (!builder.configStore.hasImplementation(scalar.name))
        builder.addScalarType(scalar.name as 'ID', scalar);
    }
    builder.configStore.prepareForBuild();
  }

  override getType(name: string) {
    const { types } = this.#built;
    if (!types.has(name)) this.#built.buildTypeFromConfig(builder.configStore.getTypeConfig(name));
    return types.get(name);
  }

  override getQueryType() {
    return this.getType('Query') as GraphQLObjectType;
  }

  override getMutationType() {
    return this.getType('Mutation') as GraphQLObjectType;
  }

  override getImplementations(type: GraphQLInterfaceType) {
    const objects = this.#built.getImplementers(type).map(({ name }) => this.getType(name));
    return { objects: objects as GraphQLObjectType[], interfaces: [] };
  }
}

export const lazySchema: GraphQLSchema = new LazySchema();
