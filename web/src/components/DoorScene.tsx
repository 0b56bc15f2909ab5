/** The stage door at night: a lamp, a door ajar, and light across the pavement. Decoration only. */
export function DoorScene({ className }: { className?: string }) {
  return (
    <svg className={className} viewBox="0 0 400 520" aria-hidden="true">
      <defs>
        <radialGradient id="halo">
          <stop stopColor="#ffc45c" stopOpacity=".3" />
          <stop offset="1" stopColor="#ffc45c" stopOpacity="0" />
        </radialGradient>
        <linearGradient id="spill" x2="0" y2="1">
          <stop stopColor="#ffc45c" stopOpacity=".6" />
          <stop offset="1" stopColor="#ffc45c" stopOpacity="0" />
        </linearGradient>
        <linearGradient id="inside" x2="0" y2="1">
          <stop stopColor="#ffe9bd" />
          <stop offset="1" stopColor="#ffb638" />
        </linearGradient>
        <pattern id="bricks" width="56" height="40" patternUnits="userSpaceOnUse">
          <path d="M0 1h56M0 21h56M14 1v20M42 21v20" stroke="#1d1128" strokeWidth="2" />
        </pattern>
      </defs>
      <circle cx="200" cy="170" r="230" fill="url(#halo)" />
      <rect x="-40" y="-80" width="480" height="460" fill="url(#bricks)" opacity=".55" />
      <path d="M118 380V212a82 82 0 0 1 164 0v168z" fill="#2f1c40" />
      <path d="M130 380V212a70 70 0 0 1 140 0v168z" fill="url(#inside)" />
      <path d="M206 380h64l110 140H150z" fill="url(#spill)" />
      <path d="M130 380V212c0-44 34-74 82-76v268z" fill="#6b3a99" />
      <path d="M146 268v-52c0-30 20-52 50-58v114zM146 290l50 6v82l-50-12z" fill="#5a2d85" />
      <circle cx="203" cy="284" r="4.5" fill="#ffe9bd" />
      <path d="M200 56v22" stroke="#4a2f63" strokeWidth="4" strokeLinecap="round" />
      <circle cx="200" cy="99" r="10" fill="#fff3d6" />
      <path d="M170 98c2-14 14-23 30-23s28 9 30 23z" fill="#4a2f63" />
    </svg>
  );
}
