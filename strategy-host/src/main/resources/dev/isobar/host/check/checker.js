// Drives the TypeScript compiler over a strategy that is already linked: it resolves nothing and reads no disk.

/** @import * as TypeScript from "typescript" */
/** @typedef {{ path: string, source: string, types: Record<string, string>, references: Record<string, string> }} Module */
/** @typedef {{ file: string, line: number, column: number, code: number, message: string }} Finding */

const LIBS = "/#typescript/";
const AMBIENT = ["/#lib/types.d.ts", "/#lib/web.d.ts"];
const DEFAULTS = { strict: true, lib: ["es2024", "esnext.iterator", "esnext.collection", "esnext.array"] };
const FIXED = {
  target: "es2024",
  module: "preserve",
  moduleDetection: "force",
  isolatedModules: true,
  allowJs: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noEmit: true,
  types: [],
};

/**
 * @param {typeof TypeScript} ts
 * @param {{ read(name: string): string | null }} libs
 */
export default function install(ts, libs) {
  /** @type {Map<string, TypeScript.SourceFile>} Parsing these is most of a first check's work. */
  const parsedLibs = new Map();

  /** @type {(modules: Map<string, Module>, findings: Finding[]) => TypeScript.CompilerHost} */
  const hostFor = (modules, findings) => ({
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, options) {
      const module = modules.get(name);
      if (!parsedLibs.has(name)) {
        const text = module?.source ?? libs.read(name.slice(LIBS.length));
        if (text === null) return undefined;
        const file = ts.createSourceFile(name, text, options);
        if (module) withoutReferences(file, module, findings);
        if (module && !AMBIENT.includes(name)) return file;
        parsedLibs.set(name, file);
      }
      return parsedLibs.get(name);
    },
    resolveModuleNameLiterals: (specifiers, importer) =>
      specifiers.map(({ text }) => {
        const types = modules.get(importer)?.types ?? {};
        if (!Object.hasOwn(types, text)) return { resolvedModule: undefined };
        const extension = /(\.d)?\.\w+$/.exec(types[text])?.[0] ?? "";
        return { resolvedModule: { resolvedFileName: `/${types[text]}`, extension } };
      }),
    fileExists: (name) => modules.has(name),
    readFile: (name) => modules.get(name)?.source,
    writeFile() {},
    getDefaultLibLocation: () => LIBS,
    getDefaultLibFileName: () => `${LIBS}lib.es2024.d.ts`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  });

  /** @type {(diagnostic: TypeScript.Diagnostic) => Finding} */
  const toFinding = ({ file, start = 0, code, messageText }) => ({
    ...(file ? placeOf(file, start) : { file: "tsconfig.json", line: 1, column: 1 }),
    code,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  });

  /** @param {string} requestJson */
  return (requestJson) => {
    /** @type {{ options: object, modules: Module[] }} */
    const request = JSON.parse(requestJson);
    const modules = new Map(request.modules.map((module) => [`/${module.path}`, module]));
    const { options, errors } = ts.convertCompilerOptionsFromJson({ ...DEFAULTS, ...request.options, ...FIXED }, "/");
    /** @type {Finding[]} */
    const findings = [];
    const host = hostFor(modules, findings);
    const program = ts.createProgram([...modules.keys()], { ...options, libReplacement: false }, host);

    // Isobar's own modules are checked when it is built, and need not meet a user's stricter options.
    const own = program.getSourceFiles().filter(({ fileName }) => !fileName.startsWith("/#"));
    const diagnostics = [
      ...errors,
      ...program.getOptionsDiagnostics(),
      ...own.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
    ];
    return JSON.stringify([...findings, ...ts.sortAndDeduplicateDiagnostics(diagnostics).map(toFinding)]);
  };
}

/**
 * Every file that a directive names is a root already, so it remains only to report those that were not found.
 * @type {(file: TypeScript.SourceFile, module: Module, findings: Finding[]) => void}
 */
function withoutReferences(file, module, findings) {
  for (const { fileName, pos } of [...file.referencedFiles, ...file.typeReferenceDirectives]) {
    // Isobar's types are always there, so a copied strategy may keep its old path to them.
    if (Object.hasOwn(module.references, fileName) || /lib\/types\.d\.ts$/.test(fileName)) continue;
    findings.push({ ...placeOf(file, pos), code: 6053, message: `File '${fileName}' not found.` });
  }
  const libReferenceDirectives = file.libReferenceDirectives.filter(({ fileName }) => fileName.startsWith("es"));
  Object.assign(file, {
    referencedFiles: [],
    typeReferenceDirectives: [],
    libReferenceDirectives,
    hasNoDefaultLib: false,
  });
}

/** @type {(file: TypeScript.SourceFile, offset: number) => { file: string, line: number, column: number }} */
function placeOf(file, offset) {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: file.fileName.slice(1), line: line + 1, column: character + 1 };
}
