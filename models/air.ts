/** Air at 20 °C, around the head. */
export const ROOM_SOUND_SPEED_M_PER_S = 343;

/** Air at body temperature, in the ear. */
export const SOUND_SPEED_M_PER_S = 353;
export const DENSITY_KG_PER_M3 = 1.138;
export const BULK_MODULUS_PA = DENSITY_KG_PER_M3 * SOUND_SPEED_M_PER_S ** 2;
export const VISCOSITY_PA_S = 1.9e-5;
