// Drives the TypeScript compiler over a strategy that is already linked: it resolves nothing and reads no disk.

/** @import * as TypeScript from "typescript" */
/** @typedef {{ path: string, source: string, types: Record<string, string>, references: Record<string, string> }} Module */
/** @typedef {{ file: string, line: number, column: number, code: number, message: string }} Finding */

const LIBS = "/#typescript/";
/** The types that came after release 0.1.0. */
const LATER_TYPES = ["/#lib/events.d.ts", "/#lib/signals.d.ts", "/#lib/web-additions.d.ts"];
const AMBIENT = ["/#lib/types.d.ts", "/#lib/web.d.ts", ...LATER_TYPES];
/** Errors that fewer types cannot mend: a name, module or file that is missing. */
const NOT_FROM_LATER_TYPES = new Set([2304, 2305, 2307, 2552, 2584, 2724, 6053]);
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

  /** @type {(modules: Map<string, Module>, options: TypeScript.CompilerOptions, findings: Finding[]) => TypeScript.Program} */
  const programOf = (modules, options, findings) =>
    ts.createProgram([...modules.keys()], { ...options, libReplacement: false }, hostFor(modules, findings));

  /**
   * The types of events add required fields to Market, Fill and others. A strategy that was written without them may
   * build such values itself, or have a MarketEvent or Signal of its own, and is as sound as it ever was.
   * @type {(modules: Map<string, Module>, options: TypeScript.CompilerOptions, errors: TypeScript.Diagnostic[]) => boolean}
   */
  const isSoundWithoutLaterTypes = (modules, options, errors) => {
    if (errors.length === 0 || errors.some(({ code }) => NOT_FROM_LATER_TYPES.has(code))) return false;
    const program = programOf(new Map([...modules].filter(([path]) => !LATER_TYPES.includes(path))), options, []);
    // The files that failed go first, since one that fails again ends the check.
    const failed = new Set(errors.map(({ file }) => file?.fileName));
    return ownFiles(program)
      .sort((a, b) => Number(failed.has(b.fileName)) - Number(failed.has(a.fileName)))
      .every((file) => program.getSemanticDiagnostics(file).length === 0);
  };

  /** @param {string} requestJson */
  return (requestJson) => {
    /** @type {{ options: object, modules: Module[] }} */
    const request = JSON.parse(requestJson);
    const modules = new Map(request.modules.map((module) => [`/${module.path}`, module]));
    const { options, errors } = ts.convertCompilerOptionsFromJson({ ...DEFAULTS, ...request.options, ...FIXED }, "/");
    /** @type {Finding[]} */
    const findings = [];
    const program = programOf(modules, options, findings);
    const diagnostics = [
      ...errors,
      ...program.getOptionsDiagnostics(),
      ...ownFiles(program).flatMap((file) => program.getSyntacticDiagnostics(file)),
    ];
    const typeErrors = ownFiles(program).flatMap((file) => program.getSemanticDiagnostics(file));
    const excused =
      findings.length + diagnostics.length === 0 && isSoundWithoutLaterTypes(modules, options, typeErrors);
    const reported = ts.sortAndDeduplicateDiagnostics([...diagnostics, ...(excused ? [] : typeErrors)]);
    return JSON.stringify([...findings, ...reported.map(toFinding)]);
  };
}

/**
 * Isobar's own modules are checked when it is built, and need not meet a user's stricter options.
 * @param {TypeScript.Program} program
 */
function ownFiles(program) {
  return program.getSourceFiles().filter(({ fileName }) => !fileName.startsWith("/#"));
}

/**
 * Every file that a directive names is a root already, so it remains only to report those that were not found.
 * @type {(file: TypeScript.SourceFile, module: Module, findings: Finding[]) => void}
 */
function withoutReferences(file, module, findings) {
  for (const { fileName, pos } of [...file.referencedFiles, ...file.typeReferenceDirectives]) {
    // Isobar's types are always there, so a copied strategy may keep its old path to them.
    if (
      Object.hasOwn(module.references, fileName) ||
      /lib\/(types|events|signals|web-additions)\.d\.ts$/.test(fileName)
    )
      continue;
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
