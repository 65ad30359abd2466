// Made by `make schema` from the files schema.py, which explain them.

type Query = Record<string, string>;
type Changes = Record<string, string | null>;

interface ColourBar {
  stops: Array<[number, string]>;
  ticks: Array<[number, string]>;
}

interface Legend {
  title: string;
  note: string;
  key: Array<[string, string, string]>;
  off: string;
  bar?: ColourBar;
}

interface PlotlyFigure {
  data: Array<Record<string, any>>;
  layout: Record<string, any>;
}

interface SketchMark {
  kind: "line" | "points" | "fill" | "dots" | "ring" | "cross" | "up" | "down" | "text";
  colour: string;
  size: number;
  span: [number, number, number];
  dashes?: Array<number>;
  breaks?: Array<number>;
  text?: string;
  anchor?: string;
}

interface SketchImage {
  shades: Uint8Array;
  columns: number;
  left: number;
  right: number;
  bottom: number;
  top: number;
  smooth: boolean;
}

interface Sketch {
  x: Int16Array;
  y: Int16Array;
  marks: Array<SketchMark>;
  y_ticks: Array<[number, string]>;
  x_ticks?: Array<[number, string]>;
  grid?: string;
  image?: SketchImage;
}

interface Picture {
  legend: Legend;
  figure?: PlotlyFigure;
  sketch?: Sketch;
}

interface Stops {
  min: number;
  max: number;
  step: number;
  texts: Array<string>;
  log: boolean;
}

interface FieldRules {
  label: string;
  clears: Array<string>;
  stops: Stops | null;
}

interface Rules {
  fields: Record<string, FieldRules>;
  colours: Record<string, Record<string, string>>;
  table_method: string;
  most_jumps: number;
  most_moved: number;
  largest_upload: number;
  largest_request: number;
  sketch_unit: number;
  sketch_gap: number;
}

interface Cell {
  text: string;
  value: string;
}

interface MethodFigures {
  constant: Cell;
  rmae: Cell;
  error: Cell;
  why: string;
}

interface Advice {
  text: string;
  trouble: boolean;
  cure: string;
  changes: Record<string, string | null>;
}

interface Chip {
  field: string;
  text: string;
}

interface Readouts {
  scene: Record<string, string>;
  boxes: Record<string, string>;
  words: Record<string, string>;
  methods: Record<string, MethodFigures>;
  pieces: Array<Array<string>>;
  diagnosis: Advice;
  chips: Array<Chip>;
  failed: boolean;
  strayed: boolean;
}

interface ComparedMethod {
  constant: Cell;
  error: Cell;
  note: string;
}

interface ComparisonTable {
  rows: Record<string, ComparedMethod>;
  best: string | null;
  show: Record<string, string | null>;
  reason: string;
  kind: string;
}

interface SweptPicture {
  legend: Legend;
  figure?: PlotlyFigure;
  sketch?: Sketch;
  comparison?: ComparisonTable;
}

interface SweepOrder {
  query: Record<string, string>;
  details: Array<number>;
  cursor: [number, number | null] | null;
}

interface TourCard {
  step: number;
  steps: number;
  title: string;
  text: string;
  strayed_text: string;
  choices: Array<string>;
  follow_up: string;
  things_to_try: Record<string, Record<string, string>>;
}

interface Published {
  settings: Record<string, string>;
  x: Array<number>;
  y: Array<number>;
  jumps: Array<number>;
  domain: [number, number];
}

interface Resting {
  query: Record<string, string>;
  jump_stops: Stops;
  window_stops: Stops | null;
  tour: TourCard | null;
  published: Published;
}

interface Frame {
  readouts: Readouts;
  pictures: Record<string, Picture>;
  sweeps: Record<string, SweepOrder>;
  resting: Resting | null;
}

interface Run {
  texts: Array<string>;
  seconds: Array<number>;
}

interface EdgeRow {
  kind: string;
  cut: string;
  place: string;
  height: string;
  share: number;
}

interface Findings {
  changes: Record<string, string | null>;
  pinned: string | null;
  remark: string;
  found: Array<EdgeRow>;
  offered: Array<EdgeRow>;
}

interface ValueTable {
  names: Array<string>;
  rows: Array<Array<string>>;
  notes: Array<string>;
}

interface Download {
  text: string;
  notes: Array<string>;
}

interface TablePreview {
  names: Array<string>;
  sheets: Array<string>;
  sheet: string | null;
  rows: Array<Array<string>>;
  x: string;
  y: string;
  error?: string;
  data?: any;
  count?: number;
  jumps?: number;
  breaks?: number;
  notes?: Array<string>;
  positive?: Array<boolean>;
  wide?: Array<boolean>;
  skipped_count?: number;
  skipped?: Array<string>;
}
