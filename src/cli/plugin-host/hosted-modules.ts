/** The modules that a plugin gets from the running program, by the name that imports them. */
export type HostedModules = Readonly<Record<string, object>>;
