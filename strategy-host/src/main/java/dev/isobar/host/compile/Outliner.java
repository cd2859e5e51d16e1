package dev.isobar.host.compile;

import com.caoccao.javet.swc4j.ast.expr.Swc4jAstCallExpr;
import com.caoccao.javet.swc4j.ast.expr.Swc4jAstIdent;
import com.caoccao.javet.swc4j.ast.expr.lit.Swc4jAstObjectLit;
import com.caoccao.javet.swc4j.ast.expr.lit.Swc4jAstStr;
import com.caoccao.javet.swc4j.ast.interfaces.ISwc4jAst;
import com.caoccao.javet.swc4j.ast.interfaces.ISwc4jAstImportSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportAll;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDefaultDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstExportDefaultExpr;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImportDecl;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstImportNamedSpecifier;
import com.caoccao.javet.swc4j.ast.module.Swc4jAstNamedExport;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstAssignPatProp;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstBindingIdent;
import dev.isobar.host.compile.MappedCode.Edit;
import dev.isobar.host.compile.Outline.Binding;
import dev.isobar.host.compile.Outline.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads an {@link Outline} from a linked module's syntax tree. */
final class Outliner {
    /** Appended to the code: swc numbers each scope, and this shows which number the top one has. */
    static final String MARKER = "\nlet $isobarTopScope;";

    private final SyntaxTree tree;
    private final List<Edit> cuts = new ArrayList<>();
    private final List<Use> uses = new ArrayList<>();
    private final Set<String> otherNames = new TreeSet<>();
    private final Map<String, Binding> imports = new HashMap<>();
    private final Map<String, Binding> exports = new HashMap<>();
    private final List<Integer> exportsAllOf = new ArrayList<>();
    private final List<Integer> dependencies = new ArrayList<>();

    Outliner(SyntaxTree tree) {
        this.tree = tree;
    }

    Outline outline() {
        List<ISwc4jAst> statements = tree.statements();
        int topScope =
                SyntaxTree.bound(statements.getLast()).findFirst().orElseThrow().getCtxt();
        for (ISwc4jAst statement : statements.subList(0, statements.size() - 1)) {
            if (keep(statement)) {
                SyntaxTree.under(statement).forEach(node -> visit(node, topScope));
            } else {
                cuts.add(new Edit(tree.start(statement), tree.end(statement), ""));
            }
        }
        return new Outline(cuts, uses, otherNames, imports, exports, exportsAllOf, dependencies);
    }

    /** Notes what a statement imports and exports. Returns whether any of it is code. */
    private boolean keep(ISwc4jAst statement) {
        int from = Swc.specifierOf(statement).map(this::dependency).orElse(Outline.OWN);
        switch (statement) {
            case Swc4jAstImportDecl declaration ->
                declaration
                        .getSpecifiers()
                        .forEach(item -> imports.put(
                                localName(item),
                                new Binding(from, Swc.importedName(item).orElse(Outline.NAMESPACE))));
            case Swc4jAstNamedExport list ->
                list.getSpecifiers()
                        .forEach(item -> Swc.exportsOf(item)
                                .forEach(name -> exports.put(
                                        name,
                                        new Binding(from, Swc.importedName(item).orElse(Outline.NAMESPACE)))));
            case Swc4jAstExportAll _ -> exportsAllOf.add(from);
            default -> {
                unexport(statement);
                return true;
            }
        }
        return false;
    }

    private void unexport(ISwc4jAst statement) {
        int start = tree.start(statement);
        if (statement instanceof Swc4jAstExportDecl) {
            Swc.exportsOf(statement).forEach(name -> exports.put(name, new Binding(Outline.OWN, name)));
            cuts.add(new Edit(start, start + "export ".length(), ""));
        } else if (statement instanceof Swc4jAstExportDefaultDecl || statement instanceof Swc4jAstExportDefaultExpr) {
            int end = start + "export default".length();
            Optional<Swc4jAstIdent> name = statement instanceof Swc4jAstExportDefaultDecl declared
                    ? declared.getDecl().getChildNodes().stream()
                            .filter(Swc4jAstIdent.class::isInstance)
                            .map(Swc4jAstIdent.class::cast)
                            .findFirst()
                    : Optional.empty();
            Binding binding =
                    new Binding(Outline.OWN, name.map(Swc4jAstIdent::getSym).orElse(Outline.DEFAULT));
            exports.put("default", binding);
            if (name.isPresent()) {
                cuts.add(new Edit(start, end + 1, ""));
            } else {
                uses.add(new Use(start, end, binding, "const ", " ="));
                cuts.add(new Edit(
                        tree.end(statement),
                        tree.end(statement),
                        statement instanceof Swc4jAstExportDefaultDecl ? ";" : ""));
            }
        }
    }

    private void visit(ISwc4jAst node, int topScope) {
        if (node instanceof Swc4jAstIdent name && name.getCtxt() == topScope) {
            boolean shorthand = name.getParent() instanceof Swc4jAstObjectLit
                    || (name.getParent() instanceof Swc4jAstBindingIdent bound
                            && bound.getParent() instanceof Swc4jAstAssignPatProp);
            Binding binding = new Binding(Outline.OWN, name.getSym());
            uses.add(new Use(tree.start(name), tree.end(name), binding, shorthand ? name.getSym() + ": " : "", ""));
        } else if (node instanceof Swc4jAstIdent name) {
            otherNames.add(name.getSym());
        } else if (node instanceof Swc4jAstCallExpr) {
            Swc.specifierOf(node)
                    .map(this::dependency)
                    .ifPresent(module -> uses.add(new Use(
                            tree.start(node),
                            tree.end(node),
                            new Binding(module, Outline.NAMESPACE),
                            "Promise.resolve(",
                            ")")));
        }
    }

    private int dependency(Swc4jAstStr specifier) {
        int module = Integer.parseInt(
                CompiledModule.RUNTIME_NAME.matcher(specifier.getValue()).replaceFirst("$1"));
        dependencies.add(module);
        return module;
    }

    private static String localName(ISwc4jAstImportSpecifier item) {
        return SyntaxTree.nameOf(
                switch (item) {
                    case Swc4jAstImportNamedSpecifier named -> named.getLocal();
                    default -> item.getChildNodes().getFirst();
                });
    }
}
