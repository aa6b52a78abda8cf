import type { Class } from 'oxc-parser';
import { Mask } from '../syntax/masked-members.ts';
import { parseScript } from '../syntax/parse.ts';
import {
  ancestryOf,
  classesIn,
  hasFields,
  isEngineSpecifier,
  isPlain,
  type Origin,
  undecidedParents,
  usesEngineDecorators,
} from '../syntax/plain-classes.ts';
import { chainMaps, mapOfEdits, movedBack } from '../syntax/source-map.ts';
import type { ClassRules, Stripped } from './strip-types.ts';
import type { Tsconfig } from './tsconfigs.ts';

export const LANGUAGE_RULES: ClassRules = { assignsFields: false, legacyDecorators: false };

/** `installedMajor` gives the version of the project's TypeScript, on which the default target depends. */
export function classRulesOf({ exists, config }: Tsconfig, installedMajor: () => number): ClassRules {
  const {
    useDefineForClassFields,
    experimentalDecorators,
    target,
    module = '',
  } = config.compilerOptions ?? {};
  const isOldTarget = (): boolean =>
    target === undefined
      ? exists && !/^node/i.test(module) && installedMajor() < 6
      : /^es(?:[356]|201\d|202[01])$/i.test(target);
  return {
    assignsFields: !(useDefineForClassFields ?? !isOldTarget()),
    legacyDecorators: Boolean(experimentalDecorators),
  };
}

interface Script {
  source: string;
  /** Whether the LWC compiler comes next. */
  isLwc: boolean;
  plainImports: (origins: Origin[]) => Promise<Origin[]>;
}

/** Calls `strip` so that the rules apply to plain classes only. LWC needs a component's fields and decorators as they are written. */
export async function stripByRules(
  { source, isLwc, plainImports }: Script,
  wanted: ClassRules,
  strip: (source: string, rules: ClassRules) => Stripped,
): Promise<Stripped> {
  if (!(wanted.assignsFields || wanted.legacyDecorators) || !source.includes('class'))
    return strip(source, wanted);
  const { program, module, errors } = parseScript(source, 'module', 'ts');
  const importsEngine = module.staticImports.some(({ moduleRequest }) =>
    isEngineSpecifier(moduleRequest.value),
  );
  if (errors.length > 0 || !(isLwc || importsEngine)) return strip(source, wanted);

  const classes = classesIn(program, source);
  const legacyDecorators =
    wanted.legacyDecorators && !classes.some(({ node, ancestors }) => usesEngineDecorators(node, ancestors));
  const known = wanted.assignsFields ? await plainImports(undecidedParents(classes)) : [];
  const withFields = classes.filter(({ node }) => hasFields(node));
  const components = withFields.filter(
    ({ node, ancestors }) => !hasParameterProperties(node) && !isPlain(ancestryOf(node, ancestors), known),
  );
  const assignsFields =
    wanted.assignsFields && (components.length === 0 || components.length < withFields.length);
  if (!assignsFields || components.length === 0) return strip(source, { assignsFields, legacyDecorators });

  const mask = new Mask(source);
  for (const member of components.flatMap(({ node }) => node.body.body)) {
    const isField = member.type === 'PropertyDefinition' && !member.declare;
    if (isField && !(legacyDecorators && member.decorators.length > 0)) mask.field(member);
  }
  const { code, map, diagnostics } = strip(mask.edited.toString(), { assignsFields, legacyDecorators });
  const [masking, restored] = [mapOfEdits(mask.edited), mask.remove(code)];
  return {
    code: restored.toString(),
    map: chainMaps([masking, map, mapOfEdits(restored)]),
    diagnostics: diagnostics.map((each) => movedBack(each, [masking], source)),
  };
}

/** The engine passes a component's constructor no arguments. */
function hasParameterProperties({ body }: Class): boolean {
  return body.body.some(
    (member) =>
      member.type === 'MethodDefinition' &&
      member.value.params.some(({ type }) => type === 'TSParameterProperty'),
  );
}
