import classes from "./Wordmark.module.css";

/** A door ajar with the light on, and the product's name. */
export function Wordmark() {
  return (
    <span className={classes.wordmark}>
      <svg viewBox="8 5 16 24" aria-hidden="true">
        <path d="M9 26V13a7 7 0 0 1 14 0v13z" fill="#ffc45c" />
        <path d="M9 26V13a7 7 0 0 1 7.5-7v22.5z" fill="#8a55b8" />
        <circle cx="14.3" cy="18" r="1" fill="#ffe9bd" />
      </svg>
      Stagedoor
    </span>
  );
}
