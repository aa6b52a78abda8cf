import path from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { createJiti } from 'jiti';

/** Emits the config's JSON schema, from the schema that checks it. What JSON Schema cannot say is left open. */
export default function configSchema() {
  return {
    name: 'config-schema',
    async generateBundle() {
      const file = path.resolve('src/container/config/config-schema.ts');
      const { configSchema: checker } = await createJiti(file, { fsCache: false }).import(file);
      const schema = toJsonSchema(checker, {
        errorMode: 'ignore',
        overrideSchema: ({ valibotSchema, jsonSchema }) =>
          valibotSchema.type.endsWith('object') ? { ...jsonSchema, additionalProperties: false } : undefined,
      });
      this.emitFile({
        type: 'asset',
        fileName: 'config-schema.json',
        source: JSON.stringify(schema, null, 2),
      });
    },
  };
}
