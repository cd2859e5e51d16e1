package dev.isobar.host.sandbox;

import com.oracle.truffle.api.frame.VirtualFrame;
import com.oracle.truffle.api.strings.TruffleString;
import com.oracle.truffle.js.runtime.JSArguments;
import com.oracle.truffle.js.runtime.JSContext;
import com.oracle.truffle.js.runtime.JSRealm;
import com.oracle.truffle.js.runtime.JavaScriptRootNode;
import com.oracle.truffle.js.runtime.builtins.JSFunction;
import com.oracle.truffle.js.runtime.builtins.JSFunctionData;
import com.oracle.truffle.js.runtime.builtins.JSFunctionObject;
import com.oracle.truffle.js.runtime.builtins.JSPromise;
import com.oracle.truffle.js.runtime.builtins.JSPromiseObject;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.graalvm.polyglot.Value;

/**
 * A built-in function that tells whether a promise is already fulfilled, which JavaScript cannot ask. Most ticks of an
 * {@code async} callback await nothing, and following their promises would cost more than the ticks do. Like {@link
 * Internals}, it holds for the pinned version of GraalJS.
 */
final class PromiseProbe {
    private static final TruffleString NAME = TruffleString.fromConstant("isFulfilled", TruffleString.Encoding.UTF_16);

    private static final class Body extends JavaScriptRootNode {
        Body(JSContext language) {
            super(language.getLanguage());
        }

        @Override
        public Object execute(VirtualFrame frame) {
            return JSArguments.getUserArgument(frame.getArguments(), 0) instanceof JSPromiseObject promise
                    && promise.getPromiseState() == JSPromise.FULFILLED;
        }
    }

    /** Contexts of one engine must share the code, or the compiler could not inline it. */
    private final Map<JSContext, JSFunctionData> code = new ConcurrentHashMap<>();

    /** Creates the probe in the realm of the given function. Its context must be entered. */
    Object inRealmOf(Value function) {
        JSRealm realm = ((JSFunctionObject) Internals.objectOf(function)).getRealm();
        return JSFunction.create(
                realm,
                code.computeIfAbsent(
                        realm.getContext(),
                        language ->
                                JSFunctionData.createCallOnly(language, new Body(language).getCallTarget(), 1, NAME)));
    }
}
