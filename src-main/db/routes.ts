// What a user has done to the wiring of a stored design. A net is an index into the design's nets.
export interface Routes {
  /** Names the router's last result. Without one, the wiring is that of the design's file. */
  run?: string;
  /** The nets whose wiring has been taken away since. */
  ripped: number[];
  /** The router leaves their wiring as it is. */
  locked: number[];
}

export const NO_ROUTES: Routes = { ripped: [], locked: [] };

/** Equal for routes with the same wiring. */
export const wiringKey = ({ run, ripped }: Routes): string => `${run} ${ripped.join()}`;

/** The wiring is no longer that of the design's file. */
export const isRewired = ({ run, ripped }: Routes): boolean => run !== undefined || ripped.length > 0;
