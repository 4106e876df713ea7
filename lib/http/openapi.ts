import { z } from 'zod';
import { errorSchema } from './error';
import type { Handler, RouteSpec } from './route';

export type RouteTable = Record<string, Partial<Record<string, Handler>>>;

const schemaOf = (schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema => ({
  ...z.toJSONSchema(schema, { io, unrepresentable: 'any' }),
  $schema: undefined,
});
const json = (schema: object): object => ({ 'application/json': { schema } });

function operation(path: string, { summary, needs, query, body, uploadBytes, answer }: RouteSpec): object {
  const { properties = {}, required = [] } = query ? schemaOf(query, 'input') : {};
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  const content = body ? json(schemaOf(body, 'input')) : uploadBytes && { 'application/octet-stream': {} };
  return {
    summary,
    security: needs ? [{ token: needs === 'anyone signed in' ? [] : [needs] }] : [],
    parameters: [...inPath, ...inQuery],
    requestBody: content ? { required: true, content } : undefined,
    responses: {
      200: {
        description: 'Done',
        content: typeof answer === 'string' ? { [answer]: {} } : json(schemaOf(answer, 'output')),
      },
      default: { description: 'Refused', content: json({ $ref: '#/components/schemas/Error' }) },
    },
  };
}

/** Made from the very schemas that check the requests. */
export function describeApi(routes: RouteTable, version: string): object {
  const paths = Object.entries(routes).map(([path, methods]) => [
    `/api/v1${path}`,
    Object.fromEntries(
      Object.entries(methods).map(([method, handler]) => [
        method.toLowerCase(),
        handler && operation(path, handler.spec),
      ]),
    ),
  ]);
  return {
    openapi: '3.1.0',
    info: { title: 'Plumbline', version },
    paths: Object.fromEntries(paths),
    components: {
      schemas: { Error: schemaOf(errorSchema, 'output') },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'An API token, or else the cookie from /sign-in' },
      },
    },
  };
}
