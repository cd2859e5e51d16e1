package dev.isobar.host;

import static dev.isobar.host.Fixtures.COMPILER;
import static dev.isobar.host.Fixtures.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.CompileException;
import dev.isobar.host.compile.FileStamps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up packages of every shape. {@code RealLibrariesTest} has those from npm. */
class LibrariesTest {
    private static final String HANDLERS = "\nexport function onInit() {}\nexport function onTick() {}\n";

    @TempDir
    static Path cache;

    private static TypeChecker checker;

    @TempDir
    Path folder;

    @BeforeAll
    static void startChecker() {
        checker = new TypeChecker(Fixtures.SETTINGS, cache);
    }

    @AfterAll
    static void stopChecker() {
        checker.close();
    }

    private Path write(String path, String text) throws IOException {
        return Fixtures.write(folder.resolve("root").resolve(path), text);
    }

    /** Single quotes in the manifest stand for double ones. After it come paths, each followed by its text. */
    private void install(String at, String manifest, String... files) throws IOException {
        write("node_modules/" + at + "/package.json", json(manifest).toString());
        for (int next = 0; next < files.length; next += 2) {
            write("node_modules/" + at + "/" + files[next], files[next + 1]);
        }
    }

    private void link(String path, String target) throws IOException {
        Path link = folder.resolve("root").resolve(path);
        Files.createDirectories(link.getParent());
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, Path.of(target));
    }

    private CompiledStrategy compile(StrategyCompiler compiler, String source) throws IOException {
        return compiler.compile(
                Fixtures.LIBRARY.find(write("main.ts", source + HANDLERS).toString(), null));
    }

    private CompiledStrategy compile(String source) throws IOException {
        return compile(COMPILER, source);
    }

    private static JsonNode logged(CompiledStrategy strategy) {
        try (var session = new StubSession().start(Fixtures.HOST.loader(strategy, 1), "{}")) {
            return session.lastLogged();
        }
    }

    private JsonNode valueOf(String imports, String expression) throws IOException {
        return logged(compile(imports + "\nconsole.log(JSON.stringify(" + expression + "));"));
    }

    private List<String> check(String source) throws IOException {
        return checker.check(compile(source)).toCompletableFuture().join().stream()
                .map(found -> found.file() + ":" + found.line() + " TS" + found.code())
                .toList();
    }

    @Test
    void exportsComeBeforeModuleAndModuleBeforeMain() throws IOException {
        install(
                "mapped",
                """
                {'main':'wrong.js','exports':{'.':{'node':'./wrong.js','browser':'./wrong.js','require':'./wrong.js','import':'./right.js'},
                 './parts/*':'./src/*.js'}}""",
                "right.js",
                "export default 'exports';",
                "src/a.js",
                "export default 'pattern';",
                "wrong.js",
                "export default 0;");
        install(
                "@scope/both",
                "{'main':'main.js','module':'esm.js'}",
                "esm.js",
                "export default 'module';",
                "main.js",
                "");
        install(
                "old",
                "{'main':'lib/old'}",
                "lib/old.js",
                "module.exports = 'main';",
                "sub/index.js",
                "module.exports = 'subpath';");
        install(
                "bare",
                "{}",
                "index.js",
                "module.exports = require('./data').word;",
                "data.json",
                "{\"word\":\"json\"}");

        assertThat(valueOf("""
                import a from "mapped"; import b from "mapped/parts/a"; import c from "@scope/both";
                import d from "old"; import e from "old/sub"; import f from "bare";""", "[a, b, c, d, e, f]"))
                .isEqualTo(json("['exports','pattern','module','main','subpath','json']"));
        assertThatThrownBy(() -> compile("\nimport 'mapped/wrong.js';"))
                .hasMessageContainingAll("main.ts:2:", "\"exports\" in its package.json do not offer that path");
    }

    @Test
    void commonJsAndUmdHaveNamedAndDefaultExports() throws IOException {
        install("umd", "{}", "index.js", """
                (function (root, make) {
                  if (typeof define === "function" && define.amd) define(make);
                  else if (typeof module === "object") module.exports = make();
                  else root.umd = make();
                })(this, function () { return { one: 1, mode: process.env.NODE_ENV, top: global === globalThis }; });""");
        install("compiled", "{}", "index.js", "exports.__esModule = true; exports.default = 'own'; exports.two = 2;");
        install(
                "named",
                "{'main':'cjs.js','module':'esm.js'}",
                "cjs.js",
                "exports.__esModule = true; exports.three = 3;",
                "esm.js",
                "export const three = 3;");
        install("optional", "{}", "index.js", "try { exports.fs = require('fs'); } catch { exports.fs = 'absent'; }");
        write("again.ts", "export * from 'compiled';");

        assertThat(valueOf("""
                import umd, { one } from "umd"; import own from "compiled"; import { two } from "./again.ts";
                import named from "named"; import * as optional from "optional";
                const late = await import("umd");
                const none = await import("absent").catch((error) => error.name);""", "[umd, one, own, two, named.three, optional.fs, late.one, none]"))
                .isEqualTo(json("[{'one':1,'mode':'production','top':true},1,'own',2,3,'absent',1,'TypeError']"));
    }

    @Test
    void aPackageThatNeedsNodeRunsAsItsBuildForBrowsers() throws IOException {
        install(
                "either", "{'browser':{'./index.js':'./web.js','./inspect.js':false,'os':false}}",
                "index.js", "module.exports = require('node:crypto');",
                "web.js", "module.exports = ['web', require('./inspect'), require('os')];",
                "inspect.js", "module.exports = require('util');");

        assertThat(valueOf("import either from 'either';", "either")).isEqualTo(json("['web',{},{}]"));
    }

    @Test
    void aPackageThatOffersItselfToNodeAloneRunsAndHasTypes() throws IOException {
        install(
                "lib", "{'exports':{'node':{'import':'./lib.mjs'}}}",
                "lib.mjs", "export const one = 1;",
                "lib.d.mts", "export const one: number;");

        assertThat(valueOf("import { one } from 'lib';", "one").asInt()).isEqualTo(1);
        assertThat(check("import { one } from 'lib'; export const wrong: string = one;"))
                .containsExactly("main.ts:1 TS2322");
    }

    @Test
    void aBuiltInIsRefusedByNameThoughAPackageHasThatName() throws IOException {
        install("fs", "{'main':'absent.js'}");
        install("os", "{}", "index.js", "module.exports = require('os');");
        install("events", "{}", "index.js", "exports.word = 'stand-in';");
        install("reader", "{}", "index.js", "require('fs');");
        install("emitter", "{}", "index.js", "exports.word = require('events').word;");

        for (String name : List.of("fs", "fs/promises", "os", "reader")) {
            assertThatThrownBy(() -> compile("import '" + name + "';"))
                    .hasMessageContaining(name.replace("reader", "fs") + " is a built-in module of Node");
        }
        assertThat(valueOf("import a from 'emitter'; import b from 'events/index.js';", "[a.word, b.word]"))
                .isEqualTo(json("['stand-in','stand-in']"));
    }

    @Test
    void aUmdFileThatIsImportedForItsEffectStillSetsItsGlobal() throws IOException {
        String umd = "if (typeof module === 'object') module.exports = 0; else globalThis.%s = 1;";
        write("vendor/own.js", umd.formatted("own"));
        install("old", "{}", "umd.js", umd.formatted("installed"));
        install("lib", "{}", "index.js", "exports.one = 1;");

        assertThat(valueOf("""
                import "./vendor/own.js"; import "./node_modules/old/umd.js"; import { one } from "lib";""", "[globalThis.own, globalThis.installed, one]")).isEqualTo(json("[1,1,1]"));
    }

    @Test
    void aMissingDefaultExportIsNotTakenForAType() throws IOException {
        install("lib", "{}", "index.js", "export const one = 1;");

        assertThatThrownBy(() -> compile("import lib from 'lib'; console.log(lib);"))
                .hasMessageContainingAll("has no default export", "import * as");
    }

    @Test
    void theEndOfAnInstallIsAChangeForABuildThatMetHalfOfIt() throws IOException {
        install("lib", "{}", "index.js", "import './parts/late.js';", "parts/early.js", "");
        FileStamps looked = new FileStamps();
        assertThatThrownBy(() -> compile(new StrategyCompiler(Fixtures.SETTINGS, cache, looked::note), "import 'lib';"))
                .hasMessageContaining("no such file");

        write("node_modules/lib/parts/late.js", "");
        write("node_modules/.package-lock.json", "{}");
        assertThat(looked.anyChanged()).isPresent();
    }

    @Test
    void aCheckThatMetHalfOfAnInstallIsNotKept() throws IOException {
        install("lib", "{}", "index.js", "export const one = 1;", "index.d.ts", "");
        CompiledStrategy strategy = compile("export { one } from 'lib';");
        AtomicBoolean isInstalled = new AtomicBoolean();
        // The checker tells of the types after it has read them.
        Consumer<Path> finishInstall = file -> {
            if (file.endsWith("lib/index.d.ts") && !isInstalled.getAndSet(true)) {
                assertThatCode(() -> {
                            write("node_modules/lib/index.d.ts", "export const one: number;");
                            write("node_modules/.modules.yaml", "");
                        })
                        .doesNotThrowAnyException();
            }
        };
        try (TypeChecker racing = new TypeChecker(Fixtures.SETTINGS, cache, finishInstall)) {
            assertThat(racing.check(strategy).toCompletableFuture().join()).isNotEmpty();
            assertThat(racing.check(strategy).toCompletableFuture().join()).isEmpty();
        }
    }

    @Test
    void eachPackageGetsItsOwnVersionInNestedAndPnpmLayouts() throws IOException {
        install("dep", "{}", "index.js", "export default 'top';");
        install("nesting", "{}", "index.js", "export { default } from 'dep';");
        install("nesting/node_modules/dep", "{}", "index.js", "export default 'nested';");
        install(
                ".pnpm/linked@1/node_modules/linked",
                "{}",
                "index.js",
                "export { default } from 'dep';",
                "index.d.ts",
                "export { default } from 'dep';");
        install(
                ".pnpm/dep@3/node_modules/dep",
                "{}",
                "index.js",
                "export default 'pnpm';",
                "index.d.ts",
                "declare const word: 'pnpm'; export default word;");
        link("node_modules/linked", ".pnpm/linked@1/node_modules/linked");
        link("node_modules/.pnpm/linked@1/node_modules/dep", "../../dep@3/node_modules/dep");

        assertThat(valueOf("import a from 'dep'; import b from 'nesting'; import c from 'linked';", "[a, b, c]"))
                .isEqualTo(json("['top','nested','pnpm']"));
        assertThat(check("import c from 'linked';\nexport const right: 'pnpm' = c;\nexport const wrong: 'top' = c;"))
                .containsExactly("main.ts:3 TS2322");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            require("fs")                       | node_modules/bad/index.js:1: | fs is a built-in module of Node
            require("node:path")                | node_modules/bad/index.js:1: | node:path is a built-in module of Node
            require("peer")                     | node_modules/bad/index.js:1: | npm install peer
            require("./gone.js")                | node_modules/bad/index.js:1: | no such file
            require("./addon.node")             | node_modules/bad/index.js:1: | no native code
            require("../../../secret.js")       | node_modules/bad/index.js:1: | outside the strategy's root
            require("./link.js")                | node_modules/bad/index.js:1: | outside the strategy's root
            require("above")                    | node_modules/bad/index.js:1: | outside the strategy's root
            import("https://example.test/x.js") | node_modules/bad/index.js:1: | no URL
            let a = ;                           | node_modules/bad/index.js:1: | Unexpected
            """)
    void whatALibraryMayNotImportIsRefusedAtItsLine(String code, String place, String cause) throws IOException {
        Fixtures.write(folder.resolve("secret.js"), "not for the strategy");
        Fixtures.write(folder.resolve("node_modules/above/index.js"), "not for the strategy");
        install("bad", "{}", "index.js", code, "addon.node", "");
        link("node_modules/bad/link.js", "../../../secret.js");

        assertThatThrownBy(() -> compile("import 'bad';"))
                .isInstanceOf(CompileException.class)
                .hasMessageStartingWith(place)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("not for the strategy");
    }

    @Test
    void nothingOutsideTheRootGivesCodeTypesOrASourceMap() throws IOException {
        Fixtures.write(folder.resolve("node_modules/above/index.js"), "export default 1;");
        Fixtures.write(folder.resolve("node_modules/above/index.d.ts"), "export type Above = 1;");
        Fixtures.write(
                folder.resolve("outside.map"),
                json("{'version':3,'sources':['private-name'],'mappings':'AAAA'}")
                        .toString());
        link("node_modules/escaping", "../../node_modules/above");
        install("mapped", "{}", "index.js", "console.log(1);\n//# sourceMappingURL=../../../outside.map");

        assertThatThrownBy(() -> compile("import 'above';")).hasMessageContaining("no package above is installed");
        assertThatThrownBy(() -> compile("import 'escaping';")).hasMessageContaining("a link that leads outside");
        assertThat(check("export type A = import('above').Above;\nexport type B = import('escaping').Above;"))
                .containsExactly("main.ts:1 TS2307", "main.ts:2 TS2307");
        assertThat(compile("import 'mapped';").toJson()).doesNotContain("private-name");
    }

    @Test
    void aRequireCannotNameALinkedModuleThatIsNotThere() throws IOException {
        install("lib", "{}", "index.js", "");

        assertThatThrownBy(() -> compile("import 'lib'; require('/isobar/7.mjs');"))
                .isInstanceOf(CompileException.class)
                .hasMessageContaining("there is no file isobar/7.mjs");
    }

    @Test
    void aStoredStrategyKeepsItsLibrariesAndANewOneSeesTheUpgrade() throws IOException {
        String source = "import version from 'lib'; console.log(JSON.stringify(version));";
        install("lib", "{'main':'a.js'}", "a.js", "export default 1;", "b.js", "export default 3;");
        CompiledStrategy first = compile(source);
        assertThat(compile(source).sha256()).isEqualTo(first.sha256());

        write("node_modules/lib/a.js", "export default 22;");
        assertThat(logged(compile(source)).asInt()).isEqualTo(22);
        install("lib", "{'main':'./b.js'}");
        assertThat(logged(compile(source)).asInt()).isEqualTo(3);

        Files.move(folder.resolve("root/node_modules"), folder.resolve("removed"));
        CompiledStrategy stored = CompiledStrategy.fromJson(first.toJson());
        assertThat(stored.sha256()).isEqualTo(first.sha256());
        assertThat(logged(stored).asInt()).isEqualTo(1);
    }

    @Test
    void theHashDoesNotDependOnThePlaceAndUnusedCodeIsLeftOut() throws IOException {
        install("lib", "{}", "index.js", "export const used = () => 1; export const spare = () => 'never called';");
        CompiledStrategy here = compile("import * as lib from 'lib'; lib.used();");
        Path moved = Files.move(folder.resolve("root"), folder.resolve("elsewhere"));

        assertThat(COMPILER.compile(
                                Fixtures.LIBRARY.find(moved.resolve("main.ts").toString(), null))
                        .sha256())
                .isEqualTo(here.sha256());
        assertThat(here.toJson()).doesNotContain("never called");
    }

    @Test
    void aCrashAndAMissingNameArePlacedInTheirOwnFiles() throws IOException {
        install("lib", "{}", "index.js", "\n\nexport function fail() { throw new Error('from the library'); }");
        write(
                "lib/helper.ts",
                "import { fail } from 'lib';\ntype Gone = 1;\n\nexport function help(): void { fail(); }");

        assertThatThrownBy(() -> logged(compile("import { help } from './lib/helper.ts';\ninterface Gone {}\nhelp();")))
                .hasMessageContainingAll(
                        "from the library at node_modules/lib/index.js:3:", "at help (lib/helper.ts:4:", "(main.ts:3:");
        assertThatThrownBy(() -> compile("type Gone = 1;\n\nimport { flail } from 'lib'; flail();"))
                .hasMessageContainingAll("main.ts:3:", "has no export named \"flail\"");
    }

    @Test
    void aBundleWithLibrariesNeedsNoFolderAndPassesTheCheckOfAnUpload() throws IOException {
        install("lib", "{}", "index.js", "exports.twice = function (x) { return 2 * x; };");
        String bundle = COMPILER.bundle(compile("import { twice } from 'lib'; console.log(twice(4));"))
                .codeWithInlineMap();
        CompiledStrategy uploaded = COMPILER.compile("up", "up.ts", Map.of("up.ts", bundle));

        assertThat(checker.check(uploaded).toCompletableFuture().join()).isEmpty();
        assertThat(logged(uploaded).asInt()).isEqualTo(8);
        assertThatThrownBy(() -> COMPILER.compile("up", "up.ts", Map.of("up.ts", "import 'lib';")))
                .hasMessageContaining("isobar bundle");
    }

    @Test
    void typesComeFromThePackageOrFromTypesAndAreNotCheckedThemselves() throws IOException {
        install(
                "typed", "{'exports':{'types':'./t/index.d.cts','default':'./index.js'}}",
                "index.js", "export const one = 1;",
                "t/index.d.cts",
                        "/// <reference types=\"node\" />\n/// <reference lib=\"dom\" />\nexport declare const one: number; export declare const broken: Missing;");
        install("@types/node", "{}", "index.d.ts", "declare const process: object;");
        install("@scope/plain", "{}", "index.js", "exports.word = 'a';");
        install(
                "@types/scope__plain",
                "{}",
                "index.d.ts",
                "/// <reference path=\"more.d.ts\" />\nexport const word: Word;",
                "more.d.ts",
                "type Word = string;");
        install("untyped", "{}", "index.js", "exports.any = 1;");
        String source = """
                import { one } from "typed"; import { word } from "@scope/plain";
                export const right: [number, string] = [one, word];
                export const wrong: [string, number] = [one, word];
                export const absent = [process, document];
                export { any } from "untyped";""";

        assertThat(check(source))
                .containsExactly(
                        "main.ts:3 TS2322",
                        "main.ts:3 TS2322",
                        "main.ts:4 TS2591",
                        "main.ts:4 TS2584",
                        "main.ts:5 TS7016");
        install("@types/untyped", "{}", "index.d.ts", "export const any: number;");
        assertThat(check(source)).hasSize(4);
    }

    @Test
    void aLibrarysFilesDoNotCountAsTheStrategysEvenThroughAnImportMap() throws IOException {
        install(
                "lib",
                "{}",
                "index.js",
                "export * from './a.js'; export { shim } from 'fs';",
                "a.js",
                "export const a = 1;",
                "index.d.ts",
                "export * from './a.js'; export const shim: string;",
                "a.d.ts",
                "export const a: number;");
        write("shim.js", "export const shim = 'mine';");
        write(
                "import_map.json",
                json("{'imports':{'stats':'./node_modules/lib/index.js','fs':'./shim.js'}}")
                        .toString());
        String source = "import { a, shim } from 'stats'; console.log(JSON.stringify([a satisfies number, shim]));";

        assertThat(logged(compile(new StrategyCompiler(Fixtures.settings("compiler.modules = 1"), cache), source)))
                .isEqualTo(json("[1,'mine']"));
        assertThat(check(source)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "library-files = 1, over 1 files (isobar.strategies.compiler.library-files)",
        "library-size = 310, over 310 bytes (isobar.strategies.compiler.library-size)",
        "source-size = 250, With its libraries the strategy is over the source size limit",
        "esbuild = /no/such/esbuild, esbuild failed: Cannot run program"
    })
    void eachLimitIsNamed(String setting, String message) throws IOException {
        install("lib", "{}", "index.js", "import './long.js';", "long.js", "console.log('" + "x".repeat(280) + "');");

        assertThatThrownBy(() ->
                        compile(new StrategyCompiler(Fixtures.settings("compiler." + setting), cache), "import 'lib';"))
                .isInstanceOf(CompileException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aLargeStrategyMayAllocateMoreAtItsStartAlone() throws IOException {
        String allocate = "const kept = new Float64Array(2e6).length + new Float64Array(1e6).length;";
        install("large", "{}", "index.js", "globalThis.text = '" + "x".repeat(600_000) + "';");
        try (StrategyHost host = new StrategyHost(
                Fixtures.settings("limits { allocation-per-callback = 20 MiB, cpu-at-start = 60s }"))) {
            // The first start also loads the engine's classes.
            logged(compile("import 'large'; console.log(1);"));
            CompiledStrategy small = compile(allocate);
            CompiledStrategy large = compile("import 'large';" + allocate + "globalThis.length = kept;");

            assertThatThrownBy(() -> host.describe(small)).hasMessageContaining("allocation limit of 20 MB");
            assertThat(host.describe(large).classStyle()).isFalse();
        }
    }

    @Test
    void aDefaultClassIsFoundThoughALibraryHasItsName() throws IOException {
        install("lib", "{}", "index.js", "export class Strategy {}");
        Path main = write(
                "main.ts",
                "import { Strategy as Theirs } from 'lib';\nexport default class Strategy { theirs = new Theirs(); onTick() {} }");

        assertThat(Fixtures.HOST
                        .describe(COMPILER.compile(Fixtures.LIBRARY.find(main.toString(), null)))
                        .classStyle())
                .isTrue();
    }
}
