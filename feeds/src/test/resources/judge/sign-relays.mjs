// Builds relayer requests with Polymarket's own client, offline. Reads a JSON array of cases on stdin, and prints for each
// the requests of the key's two deposit wallets, its Safe and its proxy wallet.
import { readFileSync } from "node:fs";
import { Wallet } from "@ethersproject/wallet";
import client from "@polymarket/builder-relayer-client";
import derive from "@polymarket/builder-relayer-client/dist/builder/derive.js";
import contracts from "@polymarket/builder-relayer-client/dist/config/index.js";

const chainId = 137;
// The client reads this from the chain. Polymarket's newer SDKs have it as a constant.
const BEACON = "0x7A18EDfe055488A3128f01F563e5B479D92ffc3a";
const { DepositWalletContracts: deposit, SafeContracts, ProxyContracts } = contracts.getContractConfig(chainId);

// The client logs every request.
console.log = () => {};

const results = [];
for (const { key, target, data, relay, nonce, gasLimit, deadline } of JSON.parse(readFileSync(0, "utf8"))) {
  const wallet = new Wallet(key);
  const from = wallet.address;
  const signer = {
    signMessage: (hash) => wallet.signMessage(Buffer.from(hash.slice(2), "hex")),
    signTypedData: (domain, types, message) => wallet._signTypedData(domain, types, message),
  };
  const batch = (walletAddress) =>
    client.buildDepositWalletBatchRequest(
      signer,
      { from, chainId, walletAddress, nonce, deadline, calls: [{ target, value: "0", data }] },
      deposit,
    );
  const call = { to: target, value: "0", data };
  const transactions = [{ ...call, operation: client.OperationType.Call }];
  const proxied = client.encodeProxyTransactionData([{ ...call, typeCode: client.CallType.Call }]);
  const requests = await Promise.all([
    batch(derive.deriveBeaconDepositWallet(from, deposit.DepositWalletFactory, BEACON)),
    batch(derive.deriveUupsDepositWallet(from, deposit.DepositWalletFactory, deposit.DepositWalletImplementation)),
    client.buildSafeTransactionRequest(signer, { from, chainId, nonce, transactions }, SafeContracts),
    client.buildProxyTransactionRequest(
      signer,
      { from, nonce, relay, gasLimit, gasPrice: "0", data: proxied },
      ProxyContracts,
    ),
  ]);
  results.push(requests.map((request) => ({ ...request, metadata: undefined })));
}
process.stdout.write(JSON.stringify(results));
