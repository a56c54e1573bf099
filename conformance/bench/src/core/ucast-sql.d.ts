// The package's exports hide its own declarations.
declare module '@ucast/sql' {
  export const allInterpreters: object;
  export const pg: object;
  export function createSqlInterpreter(
    interpreters: object,
  ): (condition: object, dialect: object) => [string, unknown[], string[]];
}
