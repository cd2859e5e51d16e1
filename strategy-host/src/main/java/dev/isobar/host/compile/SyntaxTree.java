package dev.isobar.host.compile;

import com.caoccao.javet.swc4j.ast.expr.Swc4jAstIdent;
import com.caoccao.javet.swc4j.ast.expr.lit.Swc4jAstStr;
import com.caoccao.javet.swc4j.ast.interfaces.ISwc4jAst;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstArrayPat;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstAssignPat;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstAssignPatProp;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstBindingIdent;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstKeyValuePatProp;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstObjectPat;
import com.caoccao.javet.swc4j.ast.pat.Swc4jAstRestPat;
import com.caoccao.javet.swc4j.ast.stmt.Swc4jAstClassDecl;
import com.caoccao.javet.swc4j.ast.stmt.Swc4jAstFnDecl;
import com.caoccao.javet.swc4j.ast.stmt.Swc4jAstVarDecl;
import com.caoccao.javet.swc4j.ast.stmt.Swc4jAstVarDeclarator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A module parsed by swc. swc counts code points; the offsets here count Java's characters. */
final class SyntaxTree {
    private final ISwc4jAst root;
    private final int[] offsets;

    SyntaxTree(ISwc4jAst root, String text) {
        this.root = root;
        this.offsets = IntStream.rangeClosed(0, text.length())
                .filter(at -> at == text.length() || !Character.isLowSurrogate(text.charAt(at)))
                .toArray();
    }

    int start(ISwc4jAst node) {
        return offsets[node.getSpan().getStart()];
    }

    int end(ISwc4jAst node) {
        return offsets[node.getSpan().getEnd()];
    }

    List<ISwc4jAst> statements() {
        return root.getChildNodes();
    }

    List<ISwc4jAst> nodes() {
        return under(root);
    }

    /** A node and all that it holds, parents first. */
    static List<ISwc4jAst> under(ISwc4jAst top) {
        List<ISwc4jAst> nodes = new ArrayList<>(List.of(top));
        for (int next = 0; next < nodes.size(); next++) {
            nodes.addAll(nodes.get(next).getChildNodes());
        }
        return nodes;
    }

    /** The name in an import or export list, which may be a string. */
    static String nameOf(ISwc4jAst node) {
        return node instanceof Swc4jAstStr text ? text.getValue() : ((Swc4jAstIdent) node).getSym();
    }

    /** The identifiers that a declaration or a pattern binds. */
    static Stream<Swc4jAstIdent> bound(ISwc4jAst node) {
        return switch (node) {
            case Swc4jAstBindingIdent binding -> Stream.of(binding.getId());
            case Swc4jAstFnDecl function -> Stream.of(function.getIdent());
            case Swc4jAstClassDecl type -> Stream.of(type.getIdent());
            case Swc4jAstVarDeclarator variable -> bound(variable.getName());
            case Swc4jAstAssignPat withDefault -> bound(withDefault.getLeft());
            case Swc4jAstAssignPatProp shorthand -> bound(shorthand.getKey());
            case Swc4jAstKeyValuePatProp property -> bound(property.getValue());
            case Swc4jAstVarDecl _, Swc4jAstArrayPat _, Swc4jAstObjectPat _, Swc4jAstRestPat _ ->
                node.getChildNodes().stream().flatMap(SyntaxTree::bound);
            default -> Stream.empty();
        };
    }
}
