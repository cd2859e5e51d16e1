package dev.isobar.feeds.polymarket.chain;

import dev.isobar.core.order.Outcome;
import dev.isobar.core.polymarket.ChainCall;
import dev.isobar.feeds.polymarket.signing.Deployment;
import java.util.Arrays;
import java.util.List;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.DynamicArray;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.generated.Bytes31;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.utils.Numeric;

/** A contract's address, and the ABI encoding of a call to it. */
record CallData(String target, String data) {
    static CallData of(ChainCall call) {
        String adapter = Deployment.of(call.contract()).adapter();
        byte[] condition = Numeric.hexStringToByteArray(call.contract().conditionId());
        Uint256 amount = new Uint256(call.qtyMicros());
        if (call.contract().tradesOnV2()) {
            Bytes31 id = new Bytes31(Arrays.copyOf(condition, 31));
            return switch (call.kind()) {
                case MINT -> encode(adapter, "split", id, amount);
                case MERGE -> encode(adapter, "merge", id, amount);
                case REDEEM ->
                    encode(adapter, "redeem", id, new Uint256(call.outcome() == Outcome.YES ? 0 : 1), amount);
            };
        }
        Address collateral = new Address(Deployment.COLLATERAL);
        Bytes32 id = new Bytes32(condition);
        DynamicArray<Uint256> both = new DynamicArray<>(Uint256.class, List.of(new Uint256(1), new Uint256(2)));
        return switch (call.kind()) {
            case MINT -> encode(adapter, "splitPosition", collateral, Bytes32.DEFAULT, id, both, amount);
            case MERGE -> encode(adapter, "mergePositions", collateral, Bytes32.DEFAULT, id, both, amount);
            case REDEEM -> encode(adapter, "redeemPositions", collateral, Bytes32.DEFAULT, id, both);
        };
    }

    static CallData encode(String target, String name, Type<?>... arguments) {
        return new CallData(target, FunctionEncoder.encode(new Function(name, List.of(arguments), List.of())));
    }
}
