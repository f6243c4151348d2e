/**
 * `${env:NAME}` in a setting, which stands for a variable that is read only when a request is sent.
 */
export const ENVIRONMENT_REFERENCE = /\$\{env:([A-Za-z_]\w*)\}/g;
