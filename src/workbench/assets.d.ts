/** The bundler gathers style sheets into one. */
declare module '*.css';
