// Drives the TypeScript compiler over a strategy that is already linked. It resolves only what leads to libraries.

/** @import * as TypeScript from "typescript" */
/** @typedef {{ path: string, source: string, types: Record<string, string>, references: Record<string, string> }} Module */
/**
 * @typedef {object} Files dev.isobar.host.check.CheckerFiles
 * @property {(name: string) => string | null} readLib
 * @property {(path: string) => string | null} read
 * @property {(path: string) => boolean} hasFile
 * @property {(path: string) => boolean} hasFolder
 * @property {(path: string) => string} realPath
 */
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
 * @param {Files} files
 */
export default function install(ts, files) {
  /** @type {Map<string, TypeScript.SourceFile>} Parsing these is most of a first check's work. */
  const parsedLibs = new Map();

  /** @type {Map<string, TypeScript.SourceFile>} The files of libraries in the last program that had any. */
  let parsedLibraries = new Map();

  /** @type {TypeScript.ModuleResolutionHost} */
  const disk = {
    fileExists: (path) => files.hasFile(path),
    directoryExists: (path) => files.hasFolder(path),
    readFile: (path) => files.read(path) ?? undefined,
    realpath: (path) => files.realPath(path),
  };

  /** @type {(name: string, options: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions) => TypeScript.SourceFile | undefined} */
  const libraryFile = (name, options) => {
    const text = files.read(name);
    if (text === null) return undefined;
    const known = parsedLibraries.get(name);
    if (known?.text === text) return known;
    const file = ts.createSourceFile(name, text, options);
    // The types of Node and of browsers would describe things that the sandbox lacks.
    return Object.assign(file, {
      typeReferenceDirectives: file.typeReferenceDirectives.filter(({ fileName }) => fileName !== "node"),
      libReferenceDirectives: languageLibsOf(file),
      hasNoDefaultLib: false,
    });
  };

  /** @type {(modules: Map<string, Module>, findings: Finding[], resolutions: TypeScript.ModuleResolutionCache) => TypeScript.CompilerHost} */
  const hostFor = (modules, findings, resolutions) => ({
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, options) {
      const module = modules.get(name);
      if (!module && !name.startsWith(LIBS)) return libraryFile(name, options);
      if (!parsedLibs.has(name)) {
        const text = module?.source ?? files.readLib(name.slice(LIBS.length));
        if (text === null) return undefined;
        const file = ts.createSourceFile(name, text, options);
        if (module) withoutReferences(file, module, isInstalled(name) ? [] : findings);
        if (module && !AMBIENT.includes(name)) return file;
        parsedLibs.set(name, file);
      }
      return parsedLibs.get(name);
    },
    resolveModuleNameLiterals: (specifiers, importer, _, options, file) =>
      specifiers.map((specifier) => {
        const { text } = specifier;
        const types = modules.get(importer)?.types;
        if (types && Object.hasOwn(types, text)) {
          const extension = /(\.d)?\.\w+$/.exec(types[text])?.[0] ?? "";
          return { resolvedModule: { resolvedFileName: `/${types[text]}`, extension } };
        }
        if (types && /^[./#]/.test(text)) return { resolvedModule: undefined };
        const mode = ts.getModeForUsageLocation(file, specifier, options);
        const found = ts.resolveModuleName(text, importer, options, disk, resolutions, undefined, mode);
        if (found.resolvedModule) return found;
        // The bundler, too, takes what a package offers to Node alone when there is nothing else.
        const asNode = { ...options, customConditions: ["node"] };
        return ts.resolveModuleName(text, importer, asNode, disk, undefined, undefined, mode);
      }),
    getModuleResolutionCache: () => resolutions,
    fileExists: (name) => modules.has(name) || disk.fileExists(name),
    readFile: (name) => modules.get(name)?.source ?? disk.readFile(name),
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
  const programOf = (modules, options, findings) => {
    const host = hostFor(
      modules,
      findings,
      ts.createModuleResolutionCache("/", (name) => name, options),
    );
    const program = ts.createProgram([...modules.keys()], { ...options, libReplacement: false }, host);
    const ofLibraries = program
      .getSourceFiles()
      .filter(({ fileName }) => !modules.has(fileName) && !fileName.startsWith(LIBS));
    if (ofLibraries.length > 0) parsedLibraries = new Map(ofLibraries.map((file) => [file.fileName, file]));
    return program;
  };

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
 * Isobar's own modules are checked when it is built, and libraries by their authors. Neither need meet a user's options.
 * @param {TypeScript.Program} program
 */
function ownFiles(program) {
  const linked = program.getRootFileNames().filter((name) => !name.startsWith("/#"));
  return linked
    .filter((name) => !isInstalled(name) || isInstalled(linked[0]))
    .flatMap((name) => program.getSourceFile(name) ?? []);
}

/** @param {string} name */
function isInstalled(name) {
  return name.includes("/node_modules/");
}

/** @param {TypeScript.SourceFile} file */
function languageLibsOf(file) {
  return file.libReferenceDirectives.filter(({ fileName }) => fileName.startsWith("es"));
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
  Object.assign(file, {
    referencedFiles: [],
    typeReferenceDirectives: [],
    libReferenceDirectives: languageLibsOf(file),
    hasNoDefaultLib: false,
  });
}

/** @type {(file: TypeScript.SourceFile, offset: number) => { file: string, line: number, column: number }} */
function placeOf(file, offset) {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: file.fileName.slice(1), line: line + 1, column: character + 1 };
}
