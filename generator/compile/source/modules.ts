import { ts } from "ts-morph";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, holdsBigInt } from "../../model/element-types.js";
import type { Snippet } from "../../model/snippet.js";
import { hasModifier, parseSnippet, refusal } from "./syntax.js";

/** The `/simd` entry of the library that is being compiled against. */
export const SIMD_MODULE = "simd";

/** Finds what an import refers to, or throws a fault that says why it cannot be used. */
export type ImportResolver = (specifier: ts.StringLiteralLike) => KernelModule | typeof SIMD_MODULE;

export interface Import {
  readonly kind: "import";
  readonly node: ts.Node;
  readonly specifier: ts.StringLiteralLike;
  /** The name in the other module. Absent for the module as a whole. */
  readonly name?: string;
}

export type Declaration =
  | Import
  | { readonly kind: "function"; readonly node: ts.FunctionDeclaration }
  | { readonly kind: "enum"; readonly node: ts.EnumDeclaration }
  | { readonly kind: "variable"; readonly node: ts.VariableDeclaration };

/** A file of kernel TypeScript, indexed by name. Nothing in it is evaluated until a kernel uses it. */
export interface KernelModule {
  readonly file: ts.SourceFile;
  /** Library code is trusted to be right, so a fault inside it is reported at the user's call. */
  readonly isLibrary: boolean;
  readonly values: ReadonlyMap<string, Declaration>;
  readonly types: ReadonlyMap<string, Import | ts.TypeAliasDeclaration | ts.InterfaceDeclaration>;
  /** From each exported name to the local one, and where it is exported. */
  readonly exports: ReadonlyMap<string, { readonly local: string; readonly node: ts.Node }>;
  /** The statements that fill its tables, with the functions, and with the variables that come before the last of them. */
  readonly setup: readonly ts.Statement[];
  readonly resolve: ImportResolver;
}

export function readModule(source: Snippet, isLibrary: boolean, resolve: ImportResolver): KernelModule {
  const file = parseSnippet(source);
  const values = new Map<string, Declaration>();
  const types = new Map<string, Import | ts.TypeAliasDeclaration | ts.InterfaceDeclaration>();
  const exports = new Map<string, { local: string; node: ts.Node }>();
  const declare = (name: ts.Identifier, statement: ts.Statement): string => {
    if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) exports.set(name.text, { local: name.text, node: name });
    return name.text;
  };
  const addImport = (local: string, entry: Import): void => {
    values.set(local, entry);
    types.set(local, entry);
  };

  for (const statement of file.statements) {
    if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(statement)) {
      throw refusal(statement, "module", "A kernel file has no default export. Export the function by name.");
    } else if (ts.isImportDeclaration(statement)) {
      for (const [local, entry] of importsOf(statement)) addImport(local, entry);
    } else if (ts.isFunctionDeclaration(statement) && statement.name) {
      values.set(declare(statement.name, statement), { kind: "function", node: statement });
    } else if (ts.isVariableStatement(statement)) {
      for (const node of statement.declarationList.declarations) {
        for (const name of namesBoundBy(node.name)) values.set(declare(name, statement), { kind: "variable", node });
      }
    } else if (ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement)) {
      types.set(declare(statement.name, statement), statement);
    } else if (ts.isExportDeclaration(statement)) {
      const { exportClause, moduleSpecifier: specifier } = statement;
      if (!exportClause || !ts.isNamedExports(exportClause)) {
        throw refusal(statement, "module", "`export *` is not supported. List the names: `export { a, b } from …`.");
      }
      for (const node of exportClause.elements) {
        if (!isDeclarable(node.name)) {
          throw refusal(
            node.name,
            "module",
            "A kernel file exports only names that a function could have. Choose another.",
          );
        }
        const name = (node.propertyName ?? node.name).text;
        const isForwarded = specifier && ts.isStringLiteralLike(specifier);
        const local = isForwarded ? `${name} from ${specifier.text}` : name;
        if (isForwarded) addImport(local, { kind: "import", node, specifier, name });
        if (!ts.isTypeOnlyExportDeclaration(node) || types.has(local)) exports.set(node.name.text, { local, node });
      }
    } else if (ts.isEnumDeclaration(statement) && !hasModifier(statement, ts.SyntaxKind.DeclareKeyword)) {
      values.set(declare(statement.name, statement), { kind: "enum", node: statement });
    } else if (!ts.isEmptyStatement(statement) && !hasEffects(statement)) {
      const message =
        "A kernel file holds imports, functions, constants, types, and the statements that fill its tables. Move this to an ordinary module.";
      throw refusal(statement, "module", message);
    }
  }
  return { file, isLibrary, values, types, exports, setup: setupOf(file), resolve };
}

function hasEffects(node: ts.Statement): boolean {
  if (ts.isExpressionStatement(node)) return !ts.isStringLiteral(node.expression);
  const isBranch = ts.isIfStatement(node) || ts.isSwitchStatement(node);
  return isBranch || ts.isIterationStatement(node, true) || ts.isBlock(node);
}

function setupOf({ statements }: ts.SourceFile): readonly ts.Statement[] {
  const last = statements.findLastIndex(hasEffects);
  if (last < 0) return [];
  return statements.filter(
    (node, position) =>
      !hasModifier(node, ts.SyntaxKind.DeclareKeyword) &&
      (hasEffects(node) || ts.isFunctionDeclaration(node) || (ts.isVariableStatement(node) && position < last)),
  );
}

/** `export { f as name }` also allows strings and reserved words, such as `default`. */
function isDeclarable(name: ts.ModuleExportName): boolean {
  if (!ts.isIdentifier(name)) return false;
  const keyword = ts.identifierToKeywordKind(name) ?? ts.SyntaxKind.Unknown;
  return keyword < ts.SyntaxKind.FirstReservedWord || keyword > ts.SyntaxKind.LastFutureReservedWord;
}

function importsOf({ importClause, moduleSpecifier: specifier }: ts.ImportDeclaration): [string, Import][] {
  const bindings = importClause?.namedBindings;
  if (!bindings || importClause.name || !ts.isStringLiteralLike(specifier)) {
    throw refusal(specifier, "import", "A kernel file imports by name, as in `import { f32 } from …`.");
  }
  if (ts.isNamespaceImport(bindings)) return [[bindings.name.text, { kind: "import", node: bindings, specifier }]];
  return bindings.elements.map((node) => [
    node.name.text,
    { kind: "import", node, specifier, name: (node.propertyName ?? node.name).text },
  ]);
}

export function namesBoundBy(name: ts.BindingName): readonly ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
}

const ELEMENT_SPELLINGS = new Map(
  ELEMENT_TYPES.flatMap((type) => [`"${type}"`, `${SIMD_MODULE}.${type}`].map((spelling) => [spelling, type] as const)),
);

/**
 * What an annotation comes to, through aliases and imports: a keyword, a global such as `Float32Array`, or a type of
 * the `/simd` entry such as `simd.int`. The type checker cannot do this, since to it `int` is just `number`.
 */
export function typeNameOf(
  node: ts.TypeNode | undefined,
  module: KernelModule | undefined,
  depth = 0,
): string | undefined {
  if (!node || depth > 32) return undefined;
  if (ts.isParenthesizedTypeNode(node)) return typeNameOf(node.type, module, depth);
  if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)) return `"${node.literal.text}"`;
  if (!ts.isTypeReferenceNode(node)) return ts.tokenToString(node.kind);
  const [first, member] = ts.isIdentifier(node.typeName)
    ? [node.typeName.text, undefined]
    : [node.typeName.left.getText(), node.typeName.right.text];
  const local = module?.isLibrary === false ? localType(first, node) : undefined;
  if (local) return ts.isTypeAliasDeclaration(local) ? typeNameOf(local.type, module, depth + 1) : undefined;
  const name = resolveTypeName(first, member, module, depth + 1);
  const argument = typeNameOf(node.typeArguments?.[0], module, depth + 1);
  const element = argument === undefined ? undefined : ELEMENT_SPELLINGS.get(argument);
  if (element && name === `${SIMD_MODULE}.ArrayOf`) return ARRAY_CONSTRUCTORS[element].name;
  if (element && name === `${SIMD_MODULE}.ElementOf`) return holdsBigInt(element) ? "bigint" : "number";
  return name === "Readonly" ? argument : name;
}

/** A type parameter, or an alias inside a function, which hides the module's type of that name. */
function localType(name: string, inner: ts.Node): ts.TypeParameterDeclaration | ts.TypeAliasDeclaration | undefined {
  const { parent } = inner;
  if (ts.isSourceFile(parent)) return undefined;
  const parameters = ts.isFunctionLike(parent) ? (parent.typeParameters ?? []) : [];
  const hasStatements = ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent);
  const aliases = hasStatements ? parent.statements.filter(ts.isTypeAliasDeclaration) : [];
  return [...parameters, ...aliases].find((one) => one.name.text === name) ?? localType(name, parent);
}

function resolveTypeName(
  name: string,
  member: string | undefined,
  module: KernelModule | undefined,
  depth: number,
): string | undefined {
  const declaration = module?.types.get(name);
  // Bodies in YAML import nothing, and see the library's types directly.
  if (!module || !declaration) return name === "int" ? `${SIMD_MODULE}.int` : name;
  if (declaration.kind !== "import")
    return ts.isTypeAliasDeclaration(declaration) ? typeNameOf(declaration.type, module, depth) : undefined;
  const origin = module.resolve(declaration.specifier);
  const exported = declaration.name ?? member ?? "";
  if (origin === SIMD_MODULE) return `${SIMD_MODULE}.${exported}`;
  const local = origin.exports.get(exported)?.local;
  return local === undefined || depth > 32 ? undefined : resolveTypeName(local, undefined, origin, depth + 1);
}

export function isIntAnnotation(node: ts.TypeNode | undefined, module: KernelModule | undefined): boolean {
  return node !== undefined && typeNameOf(node, module) === `${SIMD_MODULE}.int`;
}
