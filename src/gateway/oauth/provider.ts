import type { OAuthClientProvider, OAuthDiscoveryState, OAuthTokens } from "@modelcontextprotocol/client";
import type { OAuthSettings } from "../types.ts";
import type { Grant } from "./store.ts";

/** What the SDK learns in the course of one sign-in. Nothing is stored until all of it has worked. */
export interface Progress {
  discovery?: OAuthDiscoveryState;
  client?: Grant["client"];
  verifier?: string;
  resource?: string;
  authorizationUrl?: URL;
  tokens?: OAuthTokens;
}

export function signInProvider(
  { clientId, clientSecret, clientMetadataUrl }: OAuthSettings,
  redirectUrl: string,
  state: string,
): { provider: OAuthClientProvider; progress: Progress } {
  const progress: Progress = { client: clientId ? { client_id: clientId, client_secret: clientSecret } : undefined };
  const keep =
    <Key extends keyof Progress>(key: Key) =>
    (value: Progress[Key]): void => {
      progress[key] = value;
    };
  const provider: OAuthClientProvider = {
    redirectUrl,
    clientMetadataUrl,
    get clientMetadata(): OAuthClientProvider["clientMetadata"] {
      const methods = progress.discovery?.authorizationServerMetadata?.token_endpoint_auth_methods_supported;
      return {
        client_name: "Claude Call Liaison",
        redirect_uris: [redirectUrl],
        grant_types: ["authorization_code", "refresh_token"],
        response_types: ["code"],
        token_endpoint_auth_method: METHODS.find((method) => methods?.includes(method)) ?? "none",
      };
    },
    state: () => state,
    // Signing in always asks the user afresh, so that they can change account.
    tokens: () => undefined,
    saveTokens: keep("tokens"),
    clientInformation: () => progress.client,
    saveClientInformation: keep("client"),
    codeVerifier: () => progress.verifier ?? "",
    saveCodeVerifier: keep("verifier"),
    discoveryState: () => progress.discovery,
    saveDiscoveryState: keep("discovery"),
    saveResourceUrl: keep("resource"),
    redirectToAuthorization: keep("authorizationUrl"),
    sdkLogger: { warn: () => {} },
  };
  return { provider, progress };
}

const METHODS = ["none", "client_secret_basic", "client_secret_post"];
