import path from 'node:path';
import type { ExportDefaultDeclaration } from 'oxc-parser';
import type { CompilerOptions } from '../../options.ts';
import type { TransformJob } from '../../transform/job.ts';
import { ensure, type Script } from './script.ts';

const COMPONENT = '__lwc_component_class_internal';

/** Begins to register the default export, and returns the text that has to follow it. */
export function registerExport(
  statement: ExportDefaultDeclaration,
  job: TransformJob,
  options: CompilerOptions,
  script: Script,
): string | undefined {
  const { declaration } = statement;
  const { edited, source, imports, shared, apiVersion } = script;
  ensure(
    declaration.type !== 'ClassExpression' && declaration.type !== 'ImportExpression',
    'an unusual default export',
  );
  const mayBeComponent =
    /^(?:ClassDeclaration|CallExpression|ConditionalExpression)$/.test(declaration.type) ||
    (declaration.type === 'Identifier' && declaration.name !== 'undefined');
  if (!mayBeComponent || job.isLibrary) return undefined;

  const flag = options.componentFeatureFlagModulePath;
  const template = `./${path.parse(job.file).name}.html`;
  const needed = [
    'import { registerComponent as _registerComponent } from "lwc";',
    `import _tmpl from ${JSON.stringify(template)};`,
    ...(flag ? [`import _componentFeatureFlag from ${JSON.stringify(flag)};`] : []),
  ];
  imports.push(...needed.map((text) => ({ offset: statement.start, statement: text })));
  const details = [
    'tmpl: _tmpl',
    `sel: ${JSON.stringify(shared.generateCustomElementTagName(job.namespace, job.name))}`,
    `apiVersion: ${apiVersion}`,
    ...(flag
      ? [`componentFeatureFlag: { value: Boolean(_componentFeatureFlag), path: ${JSON.stringify(flag)} }`]
      : []),
    ...(options.enableSyntheticElementInternals ? ['enableSyntheticElementInternals: true'] : []),
  ];
  const [opening, closing] = [
    `const ${COMPONENT} = _registerComponent(`,
    `, { ${details.join(', ')} });\nexport default ${COMPONENT};`,
  ];

  const keywords = /^export\s+default\s+/.exec(source.slice(statement.start, declaration.start));
  ensure(keywords, 'a comment inside "export default"');
  const name = declaration.type === 'ClassDeclaration' ? declaration.id?.name : undefined;
  edited.update(statement.start, statement.start + keywords[0].length, name ? '' : opening);
  if (source[statement.end - 1] === ';') edited.remove(statement.end - 1, statement.end);
  return name ? `\n${opening}${name}${closing}` : closing;
}
