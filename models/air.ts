/** Air at 20 °C, around the head. */
export const ROOM_SOUND_SPEED_M_PER_S = 343;
