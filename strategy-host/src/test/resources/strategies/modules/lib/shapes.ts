export interface Shape {
  size?: number;
  sides: number;
}
