// An OpenID provider on loopback. Any password logs anybody in, with the groups that are listed here.
import process from "node:process";
import Provider from "oidc-provider";

const [port, redirectUri, secret] = process.argv.slice(2);
const GROUPS = { olga: ["staff", "flexpool-operator:valley"], gus: ["staff"] };

new Provider(`http://localhost:${port}`, {
  clients: [{ client_id: "flexpool", client_secret: secret, redirect_uris: [redirectUri] }],
  claims: { profile: ["preferred_username", "groups"] },
  conformIdTokenClaims: false,
  findAccount: (_, id) => ({
    accountId: id,
    claims: () => ({ sub: id, preferred_username: id, groups: GROUPS[id] }),
  }),
}).listen(Number(port), "127.0.0.1", () => console.log("listening"));
