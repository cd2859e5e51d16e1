package dev.isobar.host.compile;

import com.caoccao.javet.swc4j.Swc4j;
import com.caoccao.javet.swc4j.ast.expr.Swc4jAstCallExpr;
import com.caoccao.javet.swc4j.ast.expr.Swc4jAstIdent;
import com.caoccao.javet.swc4j.ast.expr.lit.Swc4jAstStr;
import com.caoccao.javet.swc4j.ast.interfaces.ISwc4jAst;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportAll;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDefaultDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDefaultExpr;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportNamedSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportNamespaceSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImport;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImportDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImportDefaultSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImportNamedSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstNamedExport;
import com.caoccao.javet.swc4j.ast.ts.Swc4jAstTsImportType;
import com.caoccao.javet.swc4j.enums.Swc4jMediaType;
import com.caoccao.javet.swc4j.enums.Swc4jModuleKind;
import com.caoccao.javet.swc4j.enums.Swc4jParseMode;
import com.caoccao.javet.swc4j.enums.Swc4jSourceMapOption;
import com.caoccao.javet.swc4j.exceptions.Swc4jCoreException;
import com.caoccao.javet.swc4j.options.Swc4jDecoratorsTranspileOption;
import com.caoccao.javet.swc4j.options.Swc4jParseOptions;
import com.caoccao.javet.swc4j.options.Swc4jTranspileOptions;
import com.fasterxml.jackson.databind.JsonNode;
import dev.isobar.host.compile.Transpiled.Import;
import dev.isobar.host.compile.Transpiled.Kind;
import dev.isobar.host.compile.Transpiled.Language;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Strips the types from one file with swc, and reads its imports and exports. */
final class Swc {
    private final Swc4j swc = new Swc4j();

    Transpiled transpile(Transpiled.Request request) throws Swc4jCoreException {
        Swc4jMediaType media = switch (request.language()) {
            case TYPESCRIPT -> Swc4jMediaType.TypeScript;
            case DECLARATIONS -> Swc4jMediaType.Dts;
            case JAVASCRIPT -> Swc4jMediaType.JavaScript;
        };
        List<String> typeImports = parse(request.source(), media).nodes().stream()
                .flatMap(node -> specifierOf(node).stream())
                .map(Swc4jAstStr::getValue)
                .distinct()
                .toList();
        if (request.language() == Language.DECLARATIONS) {
            return new Transpiled(new MappedCode("", ""), List.of(), List.of(), typeImports);
        }
        var output = swc.transpile(
                request.source(),
                new Swc4jTranspileOptions()
                        .setMediaType(media)
                        .setParseMode(Swc4jParseMode.Module)
                        .setModuleKind(Swc4jModuleKind.Esm)
                        .setSourceMap(Swc4jSourceMapOption.Separate)
                        .setInlineSources(false)
                        .setVerbatimModuleSyntax(request.verbatimImports())
                        .setDecorators(
                                request.legacyDecorators()
                                        ? Swc4jDecoratorsTranspileOption.LegacyTypeScript()
                                        : Swc4jDecoratorsTranspileOption.Ecma()));
        String mappings = HostJson.read(output.getSourceMap(), JsonNode.class)
                .path("mappings")
                .asText();
        SyntaxTree tree = parse(output.getCode(), Swc4jMediaType.JavaScript);
        return new Transpiled(
                new MappedCode(output.getCode(), mappings),
                tree.nodes().stream()
                        .flatMap(node -> importOf(tree, node).stream())
                        .toList(),
                tree.statements().stream().flatMap(Swc::exportsOf).toList(),
                typeImports);
    }

    SyntaxTree parse(String text, Swc4jMediaType media) throws Swc4jCoreException {
        Swc4jParseOptions options = new Swc4jParseOptions()
                .setMediaType(media)
                .setParseMode(Swc4jParseMode.Module)
                .setScopeAnalysis(true)
                .setCaptureAst(true);
        return new SyntaxTree(swc.parse(text, options).getProgram(), text);
    }

    static Optional<Swc4jAstStr> specifierOf(ISwc4jAst node) {
        return switch (node) {
            case Swc4jAstImportDecl declaration -> Optional.of(declaration.getSrc());
            case Swc4jAstExportAll all -> Optional.of(all.getSrc());
            case Swc4jAstNamedExport named -> named.getSrc();
            case Swc4jAstTsImportType type -> Optional.of(type.getArg());
            case Swc4jAstCallExpr call
            when call.getCallee() instanceof Swc4jAstImport
                    && !call.getArgs().isEmpty()
                    && call.getArgs().getFirst().getExpr() instanceof Swc4jAstStr literal -> Optional.of(literal);
            default -> Optional.empty();
        };
    }

    private static Optional<Import> importOf(SyntaxTree tree, ISwc4jAst node) {
        Optional<Swc4jAstStr> specifier = specifierOf(node);
        if (node instanceof Swc4jAstCallExpr call && call.getCallee() instanceof Swc4jAstImport keyword) {
            return Optional.of(specifier
                    .map(literal ->
                            new Import(Kind.DYNAMIC, literal.getValue(), List.of(), tree.start(call), tree.end(call)))
                    .orElseGet(() -> new Import(Kind.COMPUTED, "", List.of(), tree.start(keyword), tree.end(keyword))));
        }
        return specifier.map(literal -> new Import(
                node instanceof Swc4jAstExportAll ? Kind.EXPORT_ALL : Kind.STATIC,
                literal.getValue(),
                node.getChildNodes().stream()
                        .flatMap(part -> importedName(part).stream())
                        .toList(),
                tree.start(literal),
                tree.end(node)));
    }

    /** What one item of an import or re-export list takes from the other module. Empty for a namespace. */
    static Optional<String> importedName(ISwc4jAst item) {
        return switch (item) {
            case Swc4jAstImportDefaultSpecifier _ -> Optional.of("default");
            case Swc4jAstImportNamedSpecifier named ->
                Optional.of(named.getImported()
                        .map(SyntaxTree::nameOf)
                        .orElse(named.getLocal().getSym()));
            case Swc4jAstExportNamedSpecifier named -> Optional.of(SyntaxTree.nameOf(named.getOrig()));
            default -> Optional.empty();
        };
    }

    static Stream<String> exportsOf(ISwc4jAst node) {
        return switch (node) {
            case Swc4jAstExportDefaultDecl _, Swc4jAstExportDefaultExpr _ -> Stream.of("default");
            case Swc4jAstExportDecl exported ->
                SyntaxTree.bound(exported.getDecl()).map(Swc4jAstIdent::getSym);
            case Swc4jAstNamedExport list -> list.getSpecifiers().stream().flatMap(Swc::exportsOf);
            case Swc4jAstExportNamedSpecifier item ->
                Stream.of(SyntaxTree.nameOf(item.getExported().orElse(item.getOrig())));
            case Swc4jAstExportNamespaceSpecifier namespace -> Stream.of(SyntaxTree.nameOf(namespace.getName()));
            default -> Stream.empty();
        };
    }
}
