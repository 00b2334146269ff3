import { renderer } from "./adapter";

export default { render: renderer({ sizes: [3, 4, 5, 6, 7, 8, 9, 10, 11] }) };
export { mount, open } from "./saved";
